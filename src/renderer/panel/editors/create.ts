import type { Control } from '../../../shared/description.ts';
import type { Keys } from '../../../shared/paths.ts';
import type { Additions } from '../additions.ts';
import { setAttributes } from '../dom.ts';
import { createCheckboxes, createChoiceEditor, createSwitch } from './choices.ts';
import { createCollectionEditor } from './collection.ts';
import { withConfirmation } from './confirmation.ts';
import { createCustomEditor } from './custom.ts';
import type { Editor, EditorHost } from './editor.ts';
import { createField } from './field.ts';
import { createNamedEntries } from './named-entries.ts';
import { createObjectEditor } from './object.ts';
import { createScaledField } from './scaled.ts';
import { createShortcutEditor } from './shortcut.ts';
import { createUnionEditor } from './union.ts';

const hosts = new WeakMap<Element, EditorHost>();

export function createEditor(control: Control, host: EditorHost, own: Additions['controls']): Editor {
  const draw = control.wanted && Object.hasOwn(own, control.wanted) ? own[control.wanted] : undefined;
  const usual = (): Editor => usualEditor(control, host);
  const editor = draw ? createCustomEditor(draw, host, usual) : usual();
  hosts.set(editor.control, host);
  return {
    ...editor,
    show(value, disabled) {
      setAttributes(editor.control, { 'aria-label': host.label() });
      editor.show(value, disabled);
    },
  };
}

function usualEditor(control: Control, host: EditorHost): Editor {
  if ('start' in control) {
    if (control.checkboxes && control.value.kind === 'choice')
      return createCheckboxes(control, control.value.choices, host);
    return control.namedKeys ? createNamedEntries(control, host) : createCollectionEditor(control, host);
  }
  if ('fields' in control) return createObjectEditor(control, host);
  if ('variants' in control) return createUnionEditor(control, host);
  if (control.kind === 'switch') return createSwitch(withConfirmation(host, control.confirm), control.values);
  if (control.kind === 'choice') return createChoiceEditor(control, withConfirmation(host, control.confirm));
  if (control.kind === 'number' && control.unitSize) return createScaledField(control, control.unitSize, host);
  return control.kind === 'shortcut' ? createShortcutEditor(control, host) : createField(control, host);
}

/** The innermost control inside `element` that edits the value at `keys`. */
export function controlAt(element: Element, keys: Keys): Element | undefined {
  const path = keys.join('.');
  return [...element.querySelectorAll('[aria-label]')].findLast((one) => hosts.get(one)?.keys().join('.') === path);
}
