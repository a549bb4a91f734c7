// Pages on a real store with real layers. Messages take a turn of the event loop each way, and keep their order.
import { createDescriber } from '../../../src/core/describe/describer.ts';
import { answer } from '../../../src/core/pages/host.ts';
import { createSettingsHost } from '../../../src/core/pages/settings-host.ts';
import { createMirror } from '../../../src/renderer/mirror.ts';
import { createPageSettings } from '../../../src/renderer/page-settings.ts';
import { pack } from '../../../src/shared/protocol.ts';
import { openStore } from '../../support/store.ts';

const turn = () => new Promise((resolve) => setImmediate(resolve));

export function openWithPage(definition, content?, options = {}) {
  const store = openStore(content, { definition, ...options });
  const { model, problems } = store.service;
  const describer = createDescriber(model);
  const open = createSettingsHost(model, problems, { flush: () => store.settings.flush() }, describer);
  /** Everything that main has told the page. */
  const wire = [];
  const record = (message) => wire.push(message) && message;
  const bridge = {
    connect(_kind, _name, receive) {
      const session = open((message) => turn().then(() => receive(record(message))));
      return {
        greeting: record(pack({ value: session.greeting })),
        send: (message) => turn().then(() => session.receive(message)),
        ask: (message) => turn().then(() => answer(session, message).then(record)),
      };
    },
  };
  const mirror = createMirror(bridge, 'settings');
  const at = (path) => createPageSettings(mirror, () => {}, path);
  return { ...store, main: store.settings, page: at([]), at, wire, link: mirror.link, refreshForms: describer.refresh };
}
