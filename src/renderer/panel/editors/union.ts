// A select among a union's variants, or the switch of an optional object, with the fields of the one that is chosen.
import type { UnionControl, Variant } from '../../../shared/description.ts';
import { getIn, isEqual } from '../../../shared/values.ts';
import { focusIn, h, holdsFocus } from '../dom.ts';
import type { PendingEdit } from '../pending-edits.ts';
import { InputError } from '../refusals.ts';
import { replaceWith, type Update } from '../updates.ts';
import { createChoiceEditor, createSwitch } from './choices.ts';
import { type Editor, type EditorHost, hostWithin, isSingle } from './editor.ts';
import { createNewValue } from './new-value.ts';

/** The position of the variant that a value has. */
export function variantIndex({ tag, variants }: UnionControl, value: unknown): number {
  const fixed = variants.findIndex((one) => !one.control && (one.value == null ? value == null : one.value === value));
  if (fixed >= 0 || value == null) return fixed;
  return variants.findIndex((one) => one.control && (!tag || getIn(one.value, [tag]) === getIn(value, [tag])));
}

export function createUnionEditor(control: UnionControl, host: EditorHost): Editor {
  const { text, pending } = host;
  const { variants } = control;
  const isOptional = control.kind === 'optional';
  /** What each variant last held. An arrow key on the select must not cost the user what they filled in. */
  const remembered = new Map<number, unknown>();
  const picking = { text, send: async (_edit: PendingEdit, update: Update) => choose(Number(update(undefined).value)) };
  const choices = variants.map(({ label, control }, value) => ({
    value,
    label: label ?? (control ? text.custom : ''),
  }));
  const picker = isOptional
    ? createSwitch(picking)
    : createChoiceEditor({ kind: 'choice', choices, wanted: control.wanted }, picking);
  const isInline = variants.every((variant) => !variant.control || isSingle(variant.control));
  const element = h('div', { class: isInline ? 'union inline' : 'union' }, picker.element);
  const click: PendingEdit = { element: picker.control };
  let body: { index: number; editor: Editor | undefined; life: AbortController } | undefined;
  let value: unknown;
  let disabled = false;
  let chosen = -1;

  const newValue = createNewValue<unknown>(host, {
    element,
    add: (next) => () => {
      if (next === undefined) throw new InputError(text.needsValue, body?.editor?.control);
      return { keys: [], value: next };
    },
    sendSaved(edit, update) {
      const index = chosen;
      return host.send(edit, (latest) => {
        if (variantIndex(control, latest) !== index) throw new InputError(text.changedElsewhere);
        return update(latest);
      });
    },
    redraw: draw,
    end(last, accepted) {
      // A fixed value that was typed as a custom one belongs to its own variant.
      remembered.set(accepted ? variantIndex(control, last) : chosen, last);
      if (accepted) value = last;
    },
  });

  function choose(index: number): void {
    const variant = variants[index] as Variant;
    pending.forget(pending.within(element));
    const next = remembered.has(index) ? remembered.get(index) : variant.value;
    chosen = index;
    if (!variant.control) host.send(click, replaceWith(next));
    else if (index !== variantIndex(control, value) || pending.unanswered) {
      newValue.begin(next, true);
      draw();
      if (variant.ready || !isEqual(next, variant.value)) newValue.offer();
    }
    pending.onChange();
  }

  function draw(): void {
    if (body?.index !== chosen) {
      const old = body?.editor?.element;
      if (old) pending.forget(pending.within(old));
      if (old && holdsFocus(old)) focusIn(picker.control);
      body?.life.abort();
      old?.remove();
      const life = new AbortController();
      const { control: inner, label = text.custom } = variants[chosen] ?? {};
      const editor =
        inner &&
        host.create(
          inner,
          hostWithin(host, {
            signal: AbortSignal.any([host.signal, life.signal]),
            label: () => (isSingle(inner) ? text.field(host.label(), label) : host.label()),
            send: newValue.send,
          }),
        );
      body = { index: chosen, editor, life };
      if (editor) element.append(editor.element);
    }
    picker.show(isOptional ? chosen > 0 : chosen < 0 ? undefined : chosen, disabled);
    body.editor?.show(newValue.unsaved ? newValue.unsaved.value : value, disabled);
    // The picker has that name, and the group of its fields needs none.
    if (body.editor?.control.matches('.object')) body.editor.control.removeAttribute('aria-label');
  }

  return {
    element,
    control: picker.control,
    show(next, isDisabled) {
      const index = variantIndex(control, next);
      const isNew = !isEqual(next, value);
      // What is being typed stays, in its own variant, whatever is chosen elsewhere.
      if (!pending.isTypedIn(element)) {
        if (isNew) newValue.drop();
      } else if (index !== chosen && !newValue.unsaved) newValue.begin(value, false);
      value = next;
      disabled = isDisabled;
      remembered.set(index, next);
      if (!newValue.unsaved) chosen = index;
      draw();
    },
  };
}
