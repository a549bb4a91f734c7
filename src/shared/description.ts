// What main tells a page about the schema, so that forms and the preferences panel need no zod.
import type { Keys } from './paths.ts';

export interface Choice {
  readonly value: unknown;
  readonly label: string;
}

/** Holds while the value at `path` is one of those in `is`. */
export interface Comparison<Path = Keys> {
  readonly path: Path;
  readonly is: readonly unknown[];
}

/** From `.meta({ when })` or `.meta({ enabledWhen })`. */
export type Condition<Path = Keys> =
  | Comparison<Path>
  | { readonly any: readonly Condition<Path>[] }
  | { readonly all: readonly Condition<Path>[] }
  | { readonly not: Condition<Path> };

export type ControlHint = 'choicesFrom' | 'suggestionsFrom' | 'onValue' | 'unitSize' | 'confirm';

interface Replaceable {
  /** The name in `.meta({ control })`, under which the app may have a control of its own. */
  readonly wanted?: string | undefined;
  /** The hints that it cannot follow, for a warning. */
  readonly ignoredHints?: readonly ControlHint[] | undefined;
}

interface Clearable extends Replaceable {
  /** What an emptied field stands for, where the setting may be without a value. */
  readonly empty?: 'undefined' | 'null' | undefined;
  readonly placeholder?: string | undefined;
}

/** How a number is shown, in a field or among choices. */
export interface NumberStyle {
  readonly unit?: string | undefined;
  /** The stored number that shows as 1. Limits, steps and values stay as they are stored. */
  readonly unitSize?: number | undefined;
  /** 0.25 shows as 25%. */
  readonly percent?: boolean | undefined;
}

export interface NumberControl extends Clearable, NumberStyle {
  readonly kind: 'number';
  /** Both inclusive. */
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  readonly step?: number | undefined;
  readonly slider: boolean;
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
    | 'password'
    | 'url'
    | 'path'
    | 'file'
    | 'folder'
    | 'bigint'
    | 'day'
    | 'moment'
    | 'iso-date'
    | 'iso-time'
    | 'iso-datetime'
    | 'json';
  readonly suggestions?: readonly Choice[] | undefined;
  /** For a file: those that its dialog offers. */
  readonly extensions?: readonly string[] | undefined;
  /** For a file or folder: which of the setting's dialogs is its own. */
  dialog?: number;
}

export interface ShortcutControl extends Clearable {
  readonly kind: 'shortcut';
}

interface Confirmable {
  /** What to ask before a value is stored, by the text of that value. */
  readonly confirm?: Readonly<Record<string, string>> | undefined;
}

export interface SwitchControl extends Replaceable, Confirmable {
  readonly kind: 'switch';
  /** What it stores, unless that is false and true. */
  readonly values?: readonly [off: unknown, on: unknown] | undefined;
  /** The same values with their labels, unless the setting is a boolean. */
  readonly choices?: readonly Choice[] | undefined;
}

export interface ChoiceControl extends Clearable, NumberStyle, Confirmable {
  readonly kind: 'choice';
  readonly choices: readonly Choice[];
  /** A boolean whose two values have labels. */
  readonly isBoolean?: boolean | undefined;
}

export type SingleControl = SwitchControl | ChoiceControl | NumberControl | TypedControl | ShortcutControl;

/** What a new entry or variant begins as. */
export interface Start {
  readonly value: unknown;
  /** Whether it can be saved before anything is typed. */
  readonly ready: boolean;
}

export interface CollectionControl extends Replaceable {
  readonly kind: 'array' | 'set' | 'record' | 'map';
  /** For a record or a map. */
  readonly key?: SingleControl | undefined;
  readonly value: Control;
  readonly start: Start;
  /** For a list of objects: the fields that may hold an item's id. See list-items.ts. */
  readonly idFields?: readonly string[] | undefined;
  /** For a list of choices: it is drawn as one checkbox for each. */
  readonly checkboxes?: boolean | undefined;
  /** For a list whose entries can be edited and moved, but neither added nor removed. */
  readonly hasFixedLength?: boolean | undefined;
  /** For a record whose keys the app names, such as its commands. Users change the values, and add no keys. */
  readonly namedKeys?: readonly Choice[] | undefined;
}

export interface ObjectField {
  readonly key: string;
  readonly title: string;
  readonly description?: string | undefined;
  readonly control: Control;
  /** The paths in both conditions start at the object. */
  readonly when?: Condition | undefined;
  readonly enabledWhen?: Condition | undefined;
  /** Whether one of them was left out, for a warning. */
  readonly hasInvalidCondition?: boolean | undefined;
}

export interface ObjectControl extends Replaceable {
  readonly kind: 'object';
  readonly fields: readonly ObjectField[];
}

/** One of a union's forms. Without a control, it is just its value. */
export interface Variant extends Start {
  /** The panel has its own words for one without. */
  readonly label?: string | undefined;
  readonly control?: Control | undefined;
}

export interface UnionControl extends Replaceable, NumberStyle {
  /** `optional` has two variants, absent and present, and a switch between them. */
  readonly kind: 'union' | 'optional';
  /** The key that tells the objects among the variants apart. */
  readonly tag?: string | undefined;
  readonly variants: readonly Variant[];
}

export type Control = SingleControl | CollectionControl | ObjectControl | UnionControl;

interface Described {
  readonly keys: Keys;
  readonly title: string;
  readonly description?: string | undefined;
  readonly readOnly: boolean;
  /** From `.meta({ advanced })` on it, or on a group around it. */
  readonly advanced?: boolean | undefined;
  /** A condition is `invalid` when it is malformed, names what a page cannot read, or has a function that failed. */
  readonly when?: Condition | 'invalid' | undefined;
  readonly enabledWhen?: Condition | 'invalid' | undefined;
}

export interface SettingDescription extends Described {
  readonly control: Control;
  readonly help?: string | undefined;
  /** Whether each entry comes from a layer of its own. */
  readonly merged?: boolean | undefined;
  readonly restart?: boolean | undefined;
  readonly children?: undefined;
}

export interface GroupDescription extends Described {
  readonly children: readonly (GroupDescription | SettingDescription)[];
  /** Whether a setting in it that pages may write is hidden, so that resetting the group would reach too far. */
  readonly hidesSome: boolean;
  /** For a section or heading of a layout. Its `keys` name it, and lead to no value. */
  readonly isSection?: boolean | undefined;
}

/** For the app's developer. One about a `control` is void if the app has one of that name. */
export type Warning = [message: string, control?: string];

export interface Description extends GroupDescription {
  readonly warnings: readonly Warning[];
  /** The children as `.meta({ layout })` arranges them. */
  readonly layout?: readonly (GroupDescription | SettingDescription)[] | undefined;
  /** Whether it holds what the machine or the app's functions have said, and so goes out of date. */
  readonly expires?: boolean | undefined;
  /** The lists that it still lacks, because only a page can read them. */
  readonly needs?: readonly (keyof PageLists)[] | undefined;
}

/** What a page has read for main to describe. One that it could not read is missing. */
export interface PageLists {
  fonts?: readonly string[] | undefined;
  devices?: readonly (readonly [kind: string, id: string, label: string])[] | undefined;
}
