// Records a key combination as an Electron accelerator.
import type { ShortcutControl } from '../../../shared/description.ts';
import { acceleratorOf, showAccelerator } from '../accelerators.ts';
import { h, setAttributes } from '../dom.ts';
import { type Editor, type EditorHost, EMPTY } from './editor.ts';

export function createShortcutEditor(control: ShortcutControl, { text, send }: EditorHost): Editor {
  const field = h('input', {
    class: 'shortcut',
    part: 'shortcut',
    readonly: true,
    dir: 'auto',
    title: text.recordHint,
  });
  const draft = { element: field };
  let isRecording = false;
  let shown = '';

  function record(on: boolean): void {
    isRecording = on;
    field.value = on ? text.pressKeys : shown;
    setAttributes(field, { placeholder: control.placeholder ?? text.notSet, 'data-recording': on });
  }

  field.addEventListener('click', () => record(!isRecording));
  field.addEventListener('blur', () => record(false));
  field.addEventListener('keydown', (event) => {
    const keys = acceleratorOf(event);
    // It records only on request, so that it does not take the keys of someone who is passing through.
    if (isRecording ? keys === 'Tab' || keys === 'Shift+Tab' : keys !== 'Enter' && keys !== 'Space') return;
    // Neither the page nor the app's menu may act on it.
    event.preventDefault();
    event.stopPropagation();
    if (!keys || event.repeat) return;
    record(!isRecording);
    const none = control.empty ? EMPTY[control.empty] : '';
    if (!isRecording && keys !== 'Escape') send(draft, () => (keys === 'Backspace' ? none : keys));
  });

  return {
    element: field,
    control: field,
    show(value, disabled) {
      shown = typeof value === 'string' ? showAccelerator(value) : '';
      field.disabled = disabled;
      record(isRecording && !disabled);
    },
  };
}
