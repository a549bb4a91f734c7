// A write-only row. A page cannot read a secret, so it shows only whether there is one.
import type { SettingsError } from '../../shared/errors.ts';
import type { PanelSecret } from './additions.ts';
import type { Context } from './context.ts';
import { button, focusIn, h, holdsFocus, isComposing, onEscape, setText } from './dom.ts';
import { plainRow } from './own-rows.ts';
import type { Row } from './row.ts';

export function createSecretRow({ text, panel }: Context, secret: PanelSecret): Row {
  const { store, name, title } = secret;
  const life = new AbortController();
  const status = h('span', { class: 'caption', part: 'source', 'aria-live': 'polite' });
  const field = h('input', { type: 'password', part: 'input', 'aria-label': title, autocomplete: 'off', dir: 'auto' });
  const action = (label: string, onClick: () => void): HTMLElement =>
    button({ 'aria-label': text.field(title, label) }, onClick, label);
  const save = action(text.save, submit);
  const cancel = action(text.cancel, () => setReplacing(false));
  const replace = action(text.replace, () => setReplacing(true));
  const remove = action(text.remove, () => attempt(() => store.delete(name)));
  const error = h('p', { class: 'error', part: 'error', 'aria-live': 'polite' });
  const editor = h('div', { class: 'editor secret', part: 'control' }, status, field, save, cancel, replace, remove);
  const element = plainRow(secret, editor, error);
  let isSaved: boolean | undefined;
  let isReplacing = false;

  function draw(): void {
    const hadFocus = holdsFocus(editor);
    const isOpen = isSaved === false || isReplacing || field.value !== '';
    setText(status, isSaved === undefined ? '' : isSaved ? text.secretSaved : text.secretNotSaved);
    field.hidden = save.hidden = !isOpen;
    cancel.hidden = !isOpen || !isSaved;
    replace.hidden = remove.hidden = isOpen || !isSaved;
    if (hadFocus && !editor.querySelector(':focus:not([hidden])')) focusIn(editor);
  }

  function setReplacing(on: boolean): void {
    isReplacing = on;
    field.value = '';
    setText(error);
    draw();
  }

  async function attempt(write?: () => Promise<void>): Promise<void> {
    try {
      await write?.();
      isSaved = await store.has(name);
      if (write) setReplacing(false);
    } catch (failure) {
      // The app's developer needs the cause and the remedy, which hold no secret.
      console.warn(failure);
      isSaved ??= false;
      setText(error, text.secretFailed(failure as SettingsError));
    }
    draw();
  }

  /** Only on request: half of a password must not replace the one that works, which nothing could bring back. */
  function submit(): void {
    if (field.value) attempt(() => store.set(name, field.value));
    else setText(error, text.needsValue);
  }

  field.addEventListener('keydown', (event) => event.key === 'Enter' && !isComposing(event) && submit());
  onEscape(
    element,
    () => isReplacing || field.value !== '',
    () => setReplacing(false),
  );
  // Secrets send no news, and another window may have changed this one.
  panel.ownerDocument.defaultView?.addEventListener('focus', () => attempt(), life);
  draw();
  const asked = attempt();
  return {
    element,
    focus: () => asked.then(() => focusIn(editor)),
    isInUse: () => field.value !== '',
    dispose: () => life.abort(),
  };
}
