// The switch and the select, which save at once.
import type { Choice, ChoiceControl } from '../../../shared/description.ts';
import { h, icon } from '../dom.ts';
import { type Editor, type EditorHost, EMPTY } from './editor.ts';

export function createSwitch(host: Pick<EditorHost, 'send'>): Editor {
  const input = h('input', { type: 'checkbox', role: 'switch', part: 'switch' });
  const draft = { element: input };
  input.addEventListener('change', () => {
    const { checked } = input;
    host.send(draft, () => checked);
  });
  return {
    element: input,
    control: input,
    show(value, disabled) {
      input.checked = value === true;
      input.disabled = disabled;
    },
  };
}

export function createSelect(control: ChoiceControl, { text, send }: Pick<EditorHost, 'text' | 'send'>): Editor {
  const unset = control.placeholder ?? text.notSet;
  const none = control.empty ? [{ value: EMPTY[control.empty], label: unset }] : [];
  const choices: Choice[] = [...none, ...control.choices];
  const select = h('select', { part: 'select' }, ...choices.map(({ label }) => h('option', {}, label || unset)));
  const draft = { element: select };
  select.addEventListener('change', () => {
    const value = choices[select.selectedIndex]?.value;
    send(draft, () => value);
  });
  return {
    element: h('span', { class: 'select' }, select, icon('chevron')),
    control: select,
    show(value, disabled) {
      let index = choices.findIndex((choice) => choice.value === value);
      if (index < 0 && value == null) index = none.length - 1;
      else if (index < 0) {
        // A font that was removed, or a microphone that is unplugged, is still the user's choice.
        const label = value === '' ? unset : text.notOffered(String(value));
        index = choices.push({ value, label }) - 1;
        select.append(h('option', {}, label));
      }
      select.selectedIndex = index;
      select.disabled = disabled;
    },
  };
}
