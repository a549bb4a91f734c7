// Asks before a switch or a choice stores a value that has `.meta({ confirm })`.
import { toPath } from '../../../shared/paths.ts';
import { getIn } from '../../../shared/values.ts';
import { showDialog } from '../dialog.ts';
import { button } from '../dom.ts';
import type { EditorHost } from './editor.ts';

export function withConfirmation(host: EditorHost, prompts: object | undefined): EditorHost {
  const { text } = host;
  return {
    ...host,
    async send(edit, update) {
      const prompt = getIn(prompts, [String(update(undefined).value)]) as string | undefined;
      if (!prompt) return host.send(edit, update);
      function confirm(): void {
        host.send(edit, update);
        dialog.close();
      }
      const message = text.confirmation(toPath(host.keys()), prompt);
      const dialog = showDialog(edit.element, text, host.label(), message, button({}, confirm, text.confirm));
      // The control goes back to the stored value, unless the new one is on its way.
      dialog.addEventListener('close', host.pending.onChange);
    },
  };
}
