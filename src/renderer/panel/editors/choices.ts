// The switch, the select, radio buttons and checkboxes. All save at once.
import type { Choice, ChoiceControl, CollectionControl } from '../../../shared/description.ts';
import { h, icon, newId } from '../dom.ts';
import { replaceWith } from '../updates.ts';
import { type Editor, type EditorHost, EMPTY } from './editor.ts';
import { fromCells, toCells } from './entries.ts';

type Host = Pick<EditorHost, 'text' | 'send'>;

export function createSwitch(host: Host, [off, on]: readonly unknown[] = [false, true]): Editor {
  const input = h('input', { type: 'checkbox', role: 'switch', part: 'switch' });
  const edit = { element: input };
  input.addEventListener('change', () => host.send(edit, replaceWith(input.checked ? on : off)));
  return {
    element: input,
    control: input,
    show(value, disabled) {
      input.checked = value === on;
      input.disabled = disabled;
    },
  };
}

/** The element that shows the options of a choice. */
interface OptionList {
  readonly element: HTMLElement;
  readonly control: HTMLElement;
  add(label: string): void;
  select(index: number, disabled: boolean): void;
  selected(): number;
}

export function createChoiceEditor(control: ChoiceControl, { text, send }: Host): Editor {
  const unset = control.placeholder ?? text.notSet;
  const none = control.empty ? [{ value: EMPTY[control.empty], label: unset }] : [];
  const choices: Choice[] = [...none, ...control.choices];
  const options = control.wanted === 'radio' ? createRadioButtons() : createSelect();
  const edit = { element: options.control };
  for (const { label } of choices) options.add(label || unset);
  options.control.addEventListener('change', () => send(edit, replaceWith(choices[options.selected()]?.value)));
  return {
    element: options.element,
    control: options.control,
    show(value, disabled) {
      let index = choices.findIndex((choice) => choice.value === value);
      if (index < 0 && value == null) index = none.length - 1;
      else if (index < 0) {
        // A font that was removed, or a microphone that is unplugged, is still the user's choice.
        const label = value === '' ? unset : text.notOffered(String(value));
        index = choices.push({ value, label }) - 1;
        options.add(label);
      }
      options.select(index, disabled);
    },
  };
}

function createSelect(): OptionList {
  const select = h('select', { part: 'select' });
  return {
    element: h('span', { class: 'select' }, select, icon('chevron')),
    control: select,
    add: (label) => select.append(h('option', {}, label)),
    select(index, disabled) {
      select.selectedIndex = index;
      select.disabled = disabled;
    },
    selected: () => select.selectedIndex,
  };
}

function createRadioButtons(): OptionList {
  const group = h('div', { class: 'options', role: 'radiogroup' });
  const name = newId();
  const inputs: HTMLInputElement[] = [];
  return {
    element: group,
    control: group,
    add: (label) => inputs.push(addOption(group, 'radio', label, name)),
    select(selected, disabled) {
      for (const [index, input] of inputs.entries()) {
        input.checked = index === selected;
        input.disabled = disabled;
      }
    },
    selected: () => inputs.findIndex((input) => input.checked),
  };
}

function addOption(group: HTMLElement, type: 'radio' | 'checkbox', label: string, name?: string): HTMLInputElement {
  const input = h('input', { type, name, part: type });
  group.append(h('label', { part: 'option' }, input, h('span', { 'data-searched': true }, label)));
  return input;
}

/** For a list or set whose entries are among `choices`. */
export function createCheckboxes(
  { kind }: CollectionControl,
  choices: readonly Choice[],
  { text, send }: Host,
): Editor {
  const group = h('div', { class: 'options', role: 'group' });
  const inputs = new Map<unknown, HTMLInputElement>();
  const rankOf = (value: unknown): number => choices.findIndex((choice) => choice.value === value);

  /** A value goes in before the first that the schema lists after it, and the others keep their order. */
  function toggled(list: unknown, value: unknown, isChecked: boolean): unknown {
    const rows = toCells(kind, list).filter(([other]) => other !== value);
    const next = rows.findIndex(([other]) => rankOf(other) > rankOf(value));
    return fromCells(kind, isChecked ? rows.toSpliced(next < 0 ? rows.length : next, 0, [value]) : rows);
  }

  function addCheckbox({ value, label }: Choice): void {
    const input = addOption(group, 'checkbox', label);
    const edit = { element: input };
    inputs.set(value, input);
    input.addEventListener('change', () => {
      const { checked } = input;
      send(edit, (latest) => ({ keys: [], value: toggled(latest, value, checked) }));
    });
  }

  for (const choice of choices) addCheckbox(choice);
  return {
    element: group,
    control: group,
    show(list, disabled) {
      const chosen = new Set(toCells(kind, list).map(([value]) => value));
      for (const value of chosen) if (!inputs.has(value)) addCheckbox({ value, label: text.notOffered(String(value)) });
      for (const [value, input] of inputs) {
        input.checked = chosen.has(value);
        input.disabled = disabled;
      }
    },
  };
}
