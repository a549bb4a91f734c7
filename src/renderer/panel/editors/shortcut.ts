// Records a key combination as an Electron accelerator, and shows it as key caps.
import type { ShortcutControl } from '../../../shared/description.ts';
import { acceleratorOf, keysOf } from '../accelerators.ts';
import { h, setAttributes } from '../dom.ts';
import { replaceWith } from '../updates.ts';
import { type Editor, type EditorHost, EMPTY } from './editor.ts';

export function createShortcutEditor(control: ShortcutControl, host: EditorHost): Editor {
  const { text, send } = host;
  const unset = control.placeholder ?? text.notSet;
  // The field takes the keys, and has the text for screen readers. The caps are drawn over it.
  const field = h('input', { part: 'shortcut', readonly: true, title: text.recordHint, placeholder: unset });
  const caps = h('span', { class: 'caps', 'aria-hidden': 'true' });
  const edit = { element: field };
  let isRecording = false;
  let keys: string[] = [];

  function record(on: boolean): void {
    isRecording = on;
    setAttributes(field, { 'data-recording': on });
    const value = on ? text.pressKeys : keys.join('+');
    if (field.value === value && caps.hasChildNodes()) return;
    field.value = value;
    if (on || keys.length === 0) caps.replaceChildren(value || unset);
    else caps.replaceChildren(...keys.map((key) => h('kbd', { part: 'key' }, key)));
  }

  field.addEventListener('click', () => record(!isRecording));
  field.addEventListener('blur', () => record(false));
  field.addEventListener('keydown', (event) => {
    const pressed = acceleratorOf(event);
    // It records only on request, so that it does not take the keys of someone who is passing through.
    if (isRecording ? pressed === 'Tab' || pressed === 'Shift+Tab' : pressed !== 'Enter' && pressed !== 'Space') return;
    // Neither the page nor the app's menu may act on it.
    event.preventDefault();
    event.stopPropagation();
    if (!pressed || event.repeat) return;
    record(!isRecording);
    const none = control.empty ? EMPTY[control.empty] : '';
    if (!isRecording && pressed !== 'Escape') send(edit, replaceWith(pressed === 'Backspace' ? none : pressed));
  });

  return {
    element: h('span', { class: 'shortcut' }, field, caps),
    control: field,
    show(value, disabled) {
      keys = typeof value === 'string' ? keysOf(value).map((key) => text.keyName(key)) : [];
      field.disabled = disabled;
      setAttributes(field, { 'data-clash': host.clashesAt(host.keys()).length > 0 });
      record(isRecording && !disabled);
    },
  };
}
