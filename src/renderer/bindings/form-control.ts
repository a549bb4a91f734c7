// Turns the state of a plain form control into a setting's value, and back.

export type FormControl = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** The page has no schema, so a control's text is read as the kind of value that the setting holds. */
interface Reading {
  /** A value of that kind. */
  readonly sample: unknown;
  readonly defaultValue: unknown;
  readonly parse: ((text: string) => unknown) | undefined;
}

// Controls are told apart by `type`: `instanceof` would fail for one in another window.
export function readControl(control: FormControl, { sample, defaultValue, parse }: Reading): unknown {
  const { type, value: text } = control;
  if (type === 'checkbox') return (control as HTMLInputElement).checked;
  if (type === 'select-multiple') return [...(control as HTMLSelectElement).selectedOptions].map(({ value }) => value);
  if (text === '' && (defaultValue === undefined || defaultValue === null)) return defaultValue;
  if (parse) return parse(text);
  if (typeof sample === 'number' || type === 'number' || type === 'range')
    return text.trim() ? Number(text) : Number.NaN;
  if (typeof sample === 'boolean') return text === 'true';
  if (sample instanceof Date) return (control as HTMLInputElement).valueAsDate ?? new Date(text);
  return text;
}

export function showInControl(control: FormControl, value: unknown): void {
  const input = control as HTMLInputElement;
  if (control.type === 'checkbox') input.checked = Boolean(value);
  else if (control.type === 'radio') showInRadios(input, value);
  else if (control.type === 'select-multiple') {
    const chosen = [value].flat();
    for (const option of (control as HTMLSelectElement).options) option.selected = chosen.includes(option.value);
  } else if (value instanceof Date) {
    const offset = control.type === 'datetime-local' ? value.getTimezoneOffset() * 60_000 : 0;
    input.valueAsNumber = value.getTime() - offset;
  } else control.value = Number.isNaN(value) ? '' : String(value ?? '');
}

/** A refused click has also unchecked another radio of the group. */
function showInRadios(radio: HTMLInputElement, value: unknown): void {
  const inputs = (radio.getRootNode() as ParentNode).querySelectorAll('input');
  const others = [...inputs].filter(({ name, form }) => name !== '' && name === radio.name && form === radio.form);
  for (const member of [radio, ...others]) member.checked = member.value === String(value);
}
