// A number that is shown in another unit than it is stored in, such as milliseconds as seconds or a fraction as percent.
import type { NumberControl } from '../../../shared/description.ts';
import { setAttributes } from '../dom.ts';
import type { Editor, EditorHost } from './editor.ts';
import { createField } from './field.ts';
import { inUnits, rounded } from './numbers.ts';

export function createScaledField(control: NumberControl, unitSize: number, host: EditorHost): Editor {
  const [min, max, step] = [control.min, control.max, control.step].map((limit) => limit && inUnits(limit, unitSize));
  const field = createField(
    { ...control, min, max, step },
    {
      ...host,
      send: (edit, update) =>
        host.send(edit, (latest) => {
          const { keys, value } = update(latest);
          return { keys, value: typeof value === 'number' ? rounded(value * unitSize) : value };
        }),
    },
  );
  // Tells the row to give the limits in main's refusals in that unit too.
  setAttributes(field.control, { 'data-unit-size': unitSize });
  return {
    ...field,
    show: (value, disabled) => field.show(typeof value === 'number' ? inUnits(value, unitSize) : value, disabled),
  };
}
