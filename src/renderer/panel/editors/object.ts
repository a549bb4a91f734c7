// The labelled fields of an object that is one value.

import { isMet } from '../../../shared/conditions.ts';
import type { ObjectControl } from '../../../shared/description.ts';
import { getIn, withIn } from '../../../shared/values.ts';
import { h, newId } from '../dom.ts';
import { type Editor, type EditorHost, hostWithin } from './editor.ts';

export function createObjectEditor({ fields }: ObjectControl, host: EditorHost): Editor {
  const parts = fields.map(({ key, title, description, control, when }) => {
    const editor = host.create(
      control,
      hostWithin(host, {
        label: () => host.text.field(host.label(), title),
        keys: () => [...host.keys(), key],
        send: (draft, change) => host.send(draft, (object) => withIn(object, [key], change(getIn(object, [key])))),
      }),
    );
    editor.control.id = newId();
    const hint = description && h('p', { id: newId(), class: 'description' }, description);
    if (hint) editor.control.setAttribute('aria-describedby', hint.id);
    const element = h(
      'div',
      { class: 'member', part: 'field' },
      h('label', { for: editor.control.id }, title),
      h('div', { class: 'value' }, editor.element),
      hint,
    );
    return { key, when, editor, element };
  });
  const element = h('div', { class: 'object', role: 'group', tabindex: -1 }, ...parts.map((part) => part.element));
  return {
    element,
    control: element,
    show(value, disabled) {
      for (const { key, when, editor, element } of parts) {
        // Hiding a field takes its focus, which would save half of what is being typed.
        element.hidden = Boolean(when && !isMet(when, (keys) => getIn(value, keys)) && !host.drafts.isTypedIn(element));
        editor.show(getIn(value, [key]), disabled);
      }
    },
  };
}
