// How each kind of value is shown in a field, and read from it. No DOM here.
import type { NumberControl, TypedControl } from '../../../shared/description.ts';
import { fromTagged, toTagged } from '../../../shared/tagged.ts';
import type { Attributes } from '../dom.ts';
import type { Words } from '../text.ts';
import { decimalSignOf, parseNumber, showNumber } from './numbers.ts';

export interface Format {
  /** An input's type, or "textarea". */
  readonly type: string;
  readonly attributes?: Attributes;
  show(value: unknown): string;
  /** Throws an error whose message tells the user what to enter. */
  read(typed: string): unknown;
}

// In a right-to-left page, `*.tmp` would otherwise show as `tmp.*`.
const AS_TYPED = { dir: 'auto' };
const LEFT_TO_RIGHT = { dir: 'ltr' };
// Without a limit the year takes six digits, and typing runs on into it.
const DAY = { type: 'date', attributes: { max: '9999-12-31' } };
const MOMENT = { type: 'datetime-local', attributes: { max: '9999-12-31T23:59' } };

function refuse(message: string): never {
  throw new Error(message);
}

type PlainKind = 'color' | 'url' | 'path' | 'file' | 'folder';

const asText = (value: unknown): string => String(value ?? '');

export function formatOf(control: NumberControl | TypedControl, text: Words): Format {
  return { type: 'text', attributes: LEFT_TO_RIGHT, show: asText, read: asText, ...differencesOf(control, text) };
}

/** How a kind differs from a `PlainKind`, which is a line of text that runs from left to right. */
function differencesOf(control: NumberControl | TypedControl, text: Words): Partial<Format> | undefined {
  const complete = (typed: string): string => typed || refuse(text.needsDate);
  const toDate = (typed: string): Date => new Date(complete(typed));

  switch (control.kind) {
    case 'text':
    case 'password':
      return { type: control.kind, attributes: AS_TYPED };
    case 'multiline':
      return { type: 'textarea', attributes: AS_TYPED };
    case 'number':
      return {
        attributes: {
          ...LEFT_TO_RIGHT,
          role: 'spinbutton',
          inputmode: 'decimal',
          'aria-valuemin': control.min,
          'aria-valuemax': control.max,
        },
        show: (value) => showNumber(value, decimalSignOf(text.locale)),
        read: (typed) => readNumber(typed, control, text),
      };
    case 'bigint':
      return { read: (typed) => (/^\s*[+-]?\d+\s*$/.test(typed) ? BigInt(typed) : refuse(text.needsWholeNumber)) };
    case 'iso-date':
      return { ...DAY, read: complete };
    case 'iso-time':
      return { type: 'time', read: complete };
    case 'iso-datetime':
      return { ...MOMENT, show: localTime, read: (typed) => toDate(typed).toJSON() };
    case 'moment':
      return { ...MOMENT, show: localTime, read: toDate };
    // A day is midnight in UTC, as in the settings file, so it is the same day in every time zone.
    case 'day':
      return {
        ...DAY,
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
    default:
      // This fails to compile for a new kind that has no case above.
      return undefined satisfies typeof control.kind extends PlainKind ? undefined : never;
  }
}

/** Main checks the limits too, but by then the page's own listeners have heard the value. */
function readNumber(typed: string, { min, max, ownMessages }: NumberControl, text: Words): number {
  const value = parseNumber(typed, decimalSignOf(text.locale));
  if (!Number.isFinite(value)) refuse(text.needsNumber);
  if (ownMessages) return value;
  if (min !== undefined && value < min) refuse(text.tooSmall(min));
  if (max !== undefined && value > max) refuse(text.tooLarge(max));
  return value;
}

function localTime(value: unknown): string {
  const date = new Date(value instanceof Date || typeof value === 'string' ? value : Number.NaN);
  return new Date(+date - date.getTimezoneOffset() * 60_000).toJSON()?.slice(0, 16) ?? '';
}
