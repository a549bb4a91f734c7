// Real mirrors on a store's real host. Messages wait until the test delivers them.
import { createSettingsHost } from '../../src/core/pages/settings-host.ts';
import { createMirror } from '../../src/renderer/mirror.ts';
import { createPageSettings } from '../../src/renderer/page-settings.ts';
import { pack } from '../../src/shared/protocol.ts';

export function pagesOf({ model, problems, settings }) {
  const open = createSettingsHost(model, problems, { flush: settings.flush });
  const pages = [];

  function connect() {
    const page = { toMain: [], toPage: [], wire: [] };
    const bridge = {
      connect(_kind, _name, receive) {
        page.session = open((message) => page.wire.push(message) && page.toPage.push(() => receive(message)));
        page.wire.push(pack({ value: page.session.greeting }));
        return { greeting: page.wire[0], send: (message) => page.toMain.push(() => page.session.receive(message)) };
      },
    };
    page.mirror = createMirror(bridge, 'settings');
    page.settings = createPageSettings(page.mirror, () => {});
    page.at = (path) => createPageSettings(page.mirror, () => {}, path);
    page.send = () => {
      for (const deliver of page.toMain.splice(0)) deliver();
    };
    page.hear = () => {
      for (const deliver of page.toPage.splice(0)) deliver();
    };
    pages.push(page);
    return page;
  }

  /** Delivers until all is quiet. Resolves to the outcome of each of `writes`: "accepted", or its error's code. */
  async function settle(...writes) {
    const outcomes = Promise.all(
      writes.map((write) =>
        write.then(
          () => 'accepted',
          (error) => error.code ?? error,
        ),
      ),
    );
    while (pages.some((page) => page.toMain.length + page.toPage.length > 0)) {
      for (const page of pages) page.send();
      for (const page of pages) page.hear();
    }
    return outcomes;
  }
  return { connect, settle };
}
