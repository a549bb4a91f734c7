// How each kind of value is shown in a field, and read from it. No DOM here.
import type { NumberControl, TypedControl } from '../../../shared/description.ts';
import { fromTagged, toTagged } from '../../../shared/tagged.ts';
import type { PanelText } from '../text.ts';

export interface Format {
  /** An input's type, or "textarea". */
  readonly type: string;
  show(value: unknown): string;
  /** Throws an error whose message tells the user what to enter. */
  read(typed: string): unknown;
}

function refuse(message: string): never {
  throw new Error(message);
}

export function formatOf(control: NumberControl | TypedControl, text: PanelText): Format {
  const asText = (value: unknown): string => String(value ?? '');
  const complete = (typed: string): string => typed || refuse(text.needsDate);
  const toDate = (typed: string): Date => new Date(complete(typed));

  switch (control.kind) {
    case 'text':
    case 'color':
      return { type: 'text', show: asText, read: asText };
    case 'multiline':
      return { type: 'textarea', show: asText, read: asText };
    case 'number':
      return { type: 'number', show: asText, read: (typed) => readNumber(typed, control, text) };
    case 'bigint':
      return {
        type: 'text',
        show: asText,
        read: (typed) => (/^\s*[+-]?\d+\s*$/.test(typed) ? BigInt(typed) : refuse(text.needsWholeNumber)),
      };
    case 'iso-date':
      return { type: 'date', show: asText, read: complete };
    case 'iso-time':
      return { type: 'time', show: asText, read: complete };
    case 'iso-datetime':
      return { type: 'datetime-local', show: localTime, read: (typed) => toDate(typed).toJSON() };
    case 'moment':
      return { type: 'datetime-local', show: localTime, read: toDate };
    // A day is midnight in UTC, as in the settings file, so it is the same day in every time zone.
    case 'day':
      return {
        type: 'date',
        show: (value) => (value instanceof Date && value.toJSON()?.slice(0, 10)) || '',
        read: toDate,
      };
    case 'json':
      return {
        type: 'textarea',
        show: (value) => (value === undefined ? '' : JSON.stringify(toTagged(value), null, 2)),
        read(typed) {
          try {
            return fromTagged(JSON.parse(typed));
          } catch (error) {
            return refuse(text.needsJson((error as Error).message));
          }
        },
      };
  }
}

function readNumber(typed: string, { min, max, ownMessages }: NumberControl, text: PanelText): number {
  const value = typed ? Number(typed) : refuse(text.needsNumber);
  if (ownMessages) return value;
  if (min !== undefined && value < min) refuse(text.tooSmall(min));
  if (max !== undefined && value > max) refuse(text.tooLarge(max));
  return value;
}

function localTime(value: unknown): string {
  const date = new Date(value instanceof Date || typeof value === 'string' ? value : Number.NaN);
  return new Date(+date - date.getTimezoneOffset() * 60_000).toJSON()?.slice(0, 16) ?? '';
}
