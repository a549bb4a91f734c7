import { SettingsError } from '../../shared/errors.ts';
import type { Sizes } from './placement.ts';
import { LARGEST } from './stored.ts';

interface Limits {
  readonly minWidth?: number | undefined;
  readonly minHeight?: number | undefined;
  readonly maxWidth?: number | undefined;
  readonly maxHeight?: number | undefined;
}

export interface WindowSizeOptions extends Limits {
  /** The size until the user chooses another. */
  readonly width: number;
  readonly height: number;
}

const LIMITS = ['minWidth', 'minHeight', 'maxWidth', 'maxHeight'] as const;

export function refuse(message: string): never {
  throw new SettingsError('invalid-option', message);
}

export function checkName(name: unknown): void {
  if (typeof name !== 'string' || name === '')
    refuse("A window's name must be a string that is not empty, such as 'main'.");
}

/** `limits` holds those that were given, for the window's constructor. As there, a limit of 0 is no limit. */
export function readSizes(options: WindowSizeOptions): { sizes: Sizes; limits: { [Key in keyof Limits]?: number } } {
  const pixels = (key: keyof WindowSizeOptions): number => {
    const value: unknown = options?.[key];
    // Rounded, since a size is often worked out from a monitor's.
    if (typeof value === 'number' && value >= 1 && value <= LARGEST) return Math.round(value);
    return refuse(`The option ${key} of rememberWindow() must be a number of pixels from 1 to ${LARGEST}.`);
  };
  const initial = { width: pixels('width'), height: pixels('height') };
  const given = LIMITS.filter((key) => options[key] !== undefined && options[key] !== 0);
  const limits: { [Key in keyof Limits]?: number } = Object.fromEntries(given.map((key) => [key, pixels(key)]));
  const min = { width: limits.minWidth ?? 1, height: limits.minHeight ?? 1 };
  const max = { width: limits.maxWidth ?? LARGEST, height: limits.maxHeight ?? LARGEST };
  if (min.width > max.width || min.height > max.height) {
    refuse('A minimum size given to rememberWindow() is over its maximum. Lower the one or raise the other.');
  }
  return { sizes: { initial, min, max }, limits };
}
