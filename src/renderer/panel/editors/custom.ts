// A control of the app's own.
import { type Listeners, listen } from '../../../shared/events.ts';
import { toPath } from '../../../shared/paths.ts';
import type { PanelSetting } from '../additions.ts';
import { h, setAttributes } from '../dom.ts';
import { replaceWith } from '../updates.ts';
import type { Editor, EditorHost } from './editor.ts';

export function createCustomEditor(
  draw: (setting: PanelSetting) => Element,
  host: EditorHost,
  usual: () => Editor,
): Editor {
  // A disabled fieldset disables the form controls in it, should the app not look at `locked`.
  const element = h('fieldset', { class: 'custom' });
  const edit = { element };
  const listeners: Listeners<[unknown]> = new Set();
  let value: unknown;
  let fallback: Editor | undefined;

  function tell(next: unknown, locked: boolean): void {
    if (Object.is(next, value) && locked === element.disabled) return;
    value = next;
    element.disabled = locked;
    for (const listener of listeners) {
      try {
        listener(value);
      } catch (error) {
        console.error(error);
      }
    }
  }

  const setting: PanelSetting = {
    get path() {
      return toPath(host.keys());
    },
    get title() {
      return host.label();
    },
    get locked() {
      return element.disabled;
    },
    signal: host.signal,
    get: () => value,
    async set(next) {
      if (host.signal.aborted) return;
      const answered = host.send(edit, replaceWith(next));
      if (!element.disabled) tell(next, false);
      await answered;
    },
    subscribe: (listener) => listen(listeners, listener),
  };
  host.signal.addEventListener('abort', () => listeners.clear());

  function start(): void {
    try {
      const own = element.appendChild(draw(setting));
      if (own.matches(':is(input, select, textarea):not([aria-label])'))
        setAttributes(own, { 'aria-label': host.label() });
    } catch (error) {
      console.error(error);
      fallback = usual();
      setAttributes(fallback.control, { 'aria-label': host.label() });
      element.append(fallback.element);
    }
  }

  return {
    element,
    control: element,
    show(next, disabled) {
      tell(next, disabled);
      // Not sooner, so that `get()` has the value while the app draws.
      if (!element.hasChildNodes()) start();
      fallback?.show(next, disabled);
    },
  };
}
