// Numbers as text. The browser's own number field drops what it does not know, and so makes 15 of "1,5". No DOM here.
import type { NumberControl } from '../../../shared/description.ts';

/** Without a `locale`, that of the system. */
export function decimalSignOf(locale: string | undefined): string {
  return (1.5).toLocaleString(locale).includes(',') ? ',' : '.';
}

export function showNumber(value: unknown, point: string): string {
  return String(value ?? '').replace('.', point);
}

/** Takes either decimal sign. NaN for what is no number, or may be two: "1,000" is a thousand to some, and one to others. */
export function parseNumber(typed: string, point: string): number {
  const plain = typed.normalize('NFKC').trim();
  const isAmbiguous = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(plain) && !plain.includes(point);
  return !isAmbiguous && /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(plain)
    ? +plain.replace(',', '.')
    : Number.NaN;
}

/** Without the noise of binary fractions. */
export function rounded(value: number): number {
  return Number(value.toPrecision(15));
}

export function inUnits(stored: number, unitSize = 1): number {
  return unitSize === 1 ? stored : rounded(stored / unitSize);
}

/** One step up or down, within the limits. */
export function stepped(from: number, direction: number, { min, max, step }: NumberControl): number {
  const steps = step && (direction > 0 ? Math.floor : Math.ceil)(rounded(from / step));
  const next = rounded(step ? ((steps as number) + direction) * step : from + direction);
  return Math.min(Math.max(next, min ?? next), max ?? Number.POSITIVE_INFINITY);
}
