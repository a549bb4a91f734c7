// A number that is stored as a fraction, and shown as a percentage.
import type { NumberControl } from '../../../shared/description.ts';
import { setAttributes } from '../dom.ts';
import type { Editor, EditorHost } from './editor.ts';
import { createField } from './field.ts';
import { rounded, toPercent } from './numbers.ts';

export function createPercentField(control: NumberControl, host: EditorHost): Editor {
  const [min, max, step] = [control.min, control.max, control.step].map((limit) => limit && toPercent(limit));
  const field = createField(
    { ...control, min, max, step, unit: '%' },
    {
      ...host,
      send: (edit, update) =>
        host.send(edit, (latest) => {
          const { keys, value } = update(latest);
          return { keys, value: typeof value === 'number' ? rounded(value / 100) : value };
        }),
    },
  );
  // Tells the row to give the limits in main's refusals as percentages too.
  setAttributes(field.control, { 'data-percent': true });
  return {
    ...field,
    show: (value, disabled) => field.show(typeof value === 'number' ? toPercent(value) : value, disabled),
  };
}
