// What main tells the preferences panel about the schema, so that the page needs no zod.
import type { Keys } from './paths.ts';

export interface Choice {
  readonly value: unknown;
  readonly label: string;
}

interface Clearable {
  /** What an emptied field stands for, where the setting may be without a value. */
  readonly empty?: 'undefined' | 'null' | undefined;
  readonly placeholder?: string | undefined;
}

export interface NumberControl extends Clearable {
  readonly kind: 'number';
  /** Both inclusive. */
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  readonly step?: number | undefined;
  readonly slider: boolean;
  readonly unit?: string | undefined;
  /** The schema has error messages of its own, which the panel's must not replace. */
  readonly ownMessages: boolean;
}

/** A control that is one field to type into. */
export interface TypedControl extends Clearable {
  /** `day` and `moment` hold a Date. `iso-` kinds hold text. */
  readonly kind:
    | 'text'
    | 'multiline'
    | 'color'
    | 'bigint'
    | 'day'
    | 'moment'
    | 'iso-date'
    | 'iso-time'
    | 'iso-datetime'
    | 'json';
}

export interface ChoiceControl extends Clearable {
  readonly kind: 'choice';
  readonly choices: readonly Choice[];
}

export type SingleControl = { readonly kind: 'switch' } | ChoiceControl | NumberControl | TypedControl;

export interface CollectionControl {
  readonly kind: 'array' | 'set' | 'record' | 'map';
  /** For a record or a map. */
  readonly key?: SingleControl | undefined;
  readonly value: SingleControl;
}

export type Control = SingleControl | CollectionControl;

interface Described {
  readonly keys: Keys;
  readonly title: string;
  readonly description?: string | undefined;
  readonly readOnly: boolean;
}

export interface SettingDescription extends Described {
  readonly control: Control;
  readonly children?: undefined;
}

export interface GroupDescription extends Described {
  readonly children: readonly (GroupDescription | SettingDescription)[];
  /** Whether a setting in it that pages may write is hidden, so that resetting the group would reach too far. */
  readonly hidesSome: boolean;
}
