// One setting: its label and control, whether it is changed or locked, and why an edit was refused.
import { toPath } from '../../shared/paths.ts';
import { isEqual } from '../../shared/values.ts';
import { createBinding } from '../bindings/binding.ts';
import type { Context } from './context.ts';
import { h, icon, iconButton, newId, onEscape, setAttributes, setText } from './dom.ts';
import { createCollectionEditor } from './editors/collection.ts';
import type { EditorHost } from './editors/editor.ts';
import { createSingleEditor } from './editors/single.ts';
import type { Item } from './outline.ts';
import { explain, Mistake } from './refusals.ts';

export interface Row {
  readonly element: HTMLElement;
  refresh(): void;
  dispose(): void;
}

const WIDE_KINDS = new Set(['array', 'set', 'record', 'map', 'multiline', 'json']);

export function createRow({ settings, text }: Context, item: Item): Row {
  const { keys, control, title } = item;
  const binding = createBinding(settings, keys);
  let invalidField: Element | undefined;

  const host: EditorHost = {
    text,
    label: title,
    onEdit(value, field) {
      // Refused text in a list is kept through a click on another of its entries.
      const kept = field ?? (binding.error && binding.draft?.field);
      if (value instanceof Mistake) binding.edit(undefined, value.field, () => Promise.reject(value));
      else binding.edit(value, kept);
    },
  };
  const editor = 'value' in control ? createCollectionEditor(control, host) : createSingleEditor(control, host);
  editor.control.id = newId();

  const description = h('p', { id: newId(), class: 'description', part: 'description' }, item.description);
  const changed = h('span', { id: newId(), class: 'changed', part: 'changed' });
  const noteText = h('span', { id: newId() });
  const note = h('p', { class: 'note', part: 'note' }, icon('lock'), noteText);
  const error = h('p', { id: newId(), class: 'error', part: 'error', 'aria-live': 'polite' });
  const reset = iconButton('reset', text.reset(title), 'reset', () => {
    // The button is about to go.
    editor.control.focus();
    binding.edit(settings.get(keys), undefined, () => settings.reset(keys));
  });
  const label = h('label', { for: editor.control.id, part: 'title' }, title);
  const element = h(
    'div',
    { class: WIDE_KINDS.has(control.kind) ? 'row wide' : 'row', 'data-path': keys.join('.') },
    h('div', { class: 'about' }, h('div', { class: 'name' }, label, changed), description, note),
    h('div', { class: 'editor', part: 'control' }, editor.element),
    reset,
    error,
  );
  setAttributes(editor.control, {
    'aria-describedby': [error, noteText, description, changed].map(({ id }) => id).join(' '),
  });

  function refresh(): void {
    const { source, locked } = settings.inspect(keys);
    const disabled = locked || item.readOnly;
    if (disabled && binding.draft?.field) binding.revert();
    if (!binding.draft?.field) editor.show(binding.get());
    editor.disable(disabled);

    const isChanged = source === 'user' && !disabled;
    // A value that was rejected in the file is the user's too, and resetting removes it.
    const isRejected = settings.problems.some(
      ({ code, path }) => code === 'invalid-value' && isEqual(path, toPath(keys)),
    );
    const reason =
      (locked && text.locked) ||
      (item.readOnly && text.readOnly) ||
      (source === 'override' && text.overridden) ||
      (isRejected && source !== 'user' && text.rejected) ||
      '';
    setAttributes(element, { part: isChanged ? 'setting changed-setting' : 'setting' });
    setText(changed, isChanged ? text.changed : '');
    setText(noteText, reason);
    setText(error, binding.error && explain(binding.error, text));
    setAttributes(note, { hidden: !reason, 'data-locked': disabled });
    reset.hidden = disabled || !(isChanged || isRejected);

    invalidField?.removeAttribute('aria-invalid');
    invalidField = binding.error && binding.draft?.field;
    invalidField?.setAttribute('aria-invalid', 'true');
  }

  onEscape(element, () => Boolean(binding.error), binding.revert);
  refresh();
  return { element, refresh, dispose: binding.subscribe(refresh) };
}
