// The labelled fields of an object that is one value.

import { isMet } from '../../../shared/conditions.ts';
import type { Condition, ObjectControl } from '../../../shared/description.ts';
import { getIn } from '../../../shared/values.ts';
import { h, newId } from '../dom.ts';
import { updateAt } from '../updates.ts';
import { type Editor, type EditorHost, hostWithin } from './editor.ts';

export function createObjectEditor({ fields }: ObjectControl, host: EditorHost): Editor {
  const parts = fields.map(({ key, title, description, control, when, enabledWhen }) => {
    const editor = host.create(
      control,
      hostWithin(host, {
        label: () => host.text.field(host.label(), title),
        keys: () => [...host.keys(), key],
        send: (edit, update) => host.send(edit, updateAt(key, update)),
      }),
    );
    editor.control.id = newId();
    const hint = description && h('p', { id: newId(), class: 'description', 'data-searched': true }, description);
    if (hint) editor.control.setAttribute('aria-describedby', hint.id);
    const element = h(
      'div',
      { class: 'member', part: 'field' },
      h('label', { for: editor.control.id, 'data-searched': true }, title),
      h('div', { class: 'value' }, editor.element),
      hint,
    );
    return { key, when, enabledWhen, editor, element };
  });
  const element = h('div', { class: 'object', role: 'group', tabindex: -1 }, ...parts.map((part) => part.element));
  return {
    element,
    control: element,
    show(value, disabled) {
      for (const { key, when, enabledWhen, editor, element } of parts) {
        // Hiding or disabling a field takes its focus, which would save half of what is being typed.
        const fails = (condition: Condition | undefined): boolean =>
          Boolean(condition && !isMet(condition, (keys) => getIn(value, keys)) && !host.pending.isTypedIn(element));
        const isOff = fails(enabledWhen);
        element.hidden = fails(when);
        element.classList.toggle('off', isOff);
        editor.show(getIn(value, [key]), disabled || isOff);
      }
    },
  };
}
