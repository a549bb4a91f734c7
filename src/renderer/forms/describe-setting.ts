// The public description of a setting: a small shape that stays, made from main's description, which may change.
import { both, withPaths } from '../../shared/conditions.ts';
import type {
  Condition,
  Control,
  Description,
  GroupDescription,
  SettingDescription,
} from '../../shared/description.ts';
import type { SettingPath } from '../../shared/errors.ts';
import type { TypedPath } from '../../shared/path-types.ts';
import { errorAt, isIndex, type Keys, startsWith, toPath } from '../../shared/paths.ts';
import type { Definition } from '../../shared/types.ts';
import type { AnyPath, OptionalReadablePath, SettingsArgument } from '../bindings/types.ts';
import { fullKeys, requireConnection } from './connection.ts';
import { loadDescription } from './descriptions.ts';

/** The value that a setting of each kind holds. An optional setting may hold none. */
interface ValueByKind {
  group: Readonly<Record<string, unknown>> | undefined;
  boolean: boolean | undefined;
  number: number | null | undefined;
  text: string | null | undefined;
  date: Date | null | undefined;
  /** One of `choices`. */
  choice: unknown;
  /** An array. It has `choices` if its items are among fixed values. */
  list: readonly unknown[] | undefined;
  record: Readonly<Record<string, unknown>> | undefined;
  /** Anything else, such as a union, a Map, a Set or a bigint. */
  other: unknown;
}

export type SettingKind = keyof ValueByKind;

export interface SettingChoice {
  readonly value: unknown;
  readonly label: string;
}

interface Facts {
  readonly title: string;
  readonly description?: string | undefined;
  readonly help?: string | undefined;
  /** Whether the definition's `access` keeps pages from writing it. */
  readonly readOnly: boolean;
  /** Whether a change takes effect only after a restart. */
  readonly restart: boolean;
  /** Whether it may be without a value. An emptied field should then write `emptyValue`. */
  readonly optional: boolean;
  readonly emptyValue?: null | undefined;
  /** The name in `.meta({ control })`, or else one that suits the schema, such as "slider" or "color". */
  readonly control?: string | undefined;
  readonly placeholder?: string | undefined;
  /** Inclusive, as is `max`. */
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  readonly step?: number | undefined;
  readonly unit?: string | undefined;
  /** The stored number that should show as 1 `unit`. The limits and the step are as stored. */
  readonly unitSize?: number | undefined;
  /** Whether 0.25 should show as 25%. */
  readonly percent?: boolean | undefined;
  readonly choices?: readonly SettingChoice[] | undefined;
  /** Texts to offer in a field that takes any other too. */
  readonly suggestions?: readonly SettingChoice[] | undefined;
  /** What a switch should store, if the schema has an `onValue`. */
  readonly onValue?: unknown;
  readonly offValue?: unknown;
  /** What to ask the user before a value is stored, by `String(value)`. */
  readonly confirm?: Readonly<Record<string, string>> | undefined;
  /** Whether it is to be shown only when the user asks for the advanced settings. */
  readonly advanced?: boolean | undefined;
  /** Its own condition together with those of the groups around it, as is `enabledWhen`. */
  readonly when?: Condition<SettingPath> | undefined;
  readonly enabledWhen?: Condition<SettingPath> | undefined;
  /** A group's settings and groups, in the schema's order. Empty for any other kind. */
  readonly children: readonly DescribedSetting[];
  /** For the root of a schema that has a `layout`: the same settings, arranged as they should be shown. */
  readonly layout?: readonly (DescribedSetting | DescribedSection)[] | undefined;
}

/** A section or heading of a `layout`. Unlike a group it holds no value, and so has no path. */
export interface DescribedSection {
  readonly kind: 'section';
  /** Its key, after those of the sections around it, with dots between. */
  readonly id: string;
  readonly title: string;
  readonly description?: string | undefined;
  readonly children: readonly (DescribedSetting | DescribedSection)[];
}

/** What a form needs to draw a setting or a group. Testing `kind` narrows it. */
export type DescribedSetting<Kind extends SettingKind = SettingKind> = Kind extends unknown
  ? Facts & {
      readonly kind: Kind;
      /** For any call or binding on the settings that were described. It gives the value the type of its kind. */
      readonly path: TypedPath<ValueByKind[Kind]>;
    }
  : never;

/** Describes the setting or group at `path`, or else all of them, as the schema has it. */
export function describeSetting<D extends Definition, const P extends AnyPath>(
  settings: SettingsArgument<D>,
  path?: OptionalReadablePath<D, P>,
): Promise<DescribedSetting>;
export async function describeSetting(settings: object, path: SettingPath = []): Promise<DescribedSetting> {
  return describeFrom(await loadDescription(settings), settings, path);
}

/** Throws if main's description has nothing at `path`. */
export function describeFrom(root: Description, settings: object, path: SettingPath): DescribedSetting {
  const connection = requireConnection(settings);
  const keys = fullKeys(connection, path);
  let node: DescriptionNode | undefined = root;
  let outer: Scope = { at: connection.at };
  while (node && node.keys.length < keys.length) {
    outer = scopeOf(node, outer);
    const next: Keys = keys.slice(0, node.keys.length + 1);
    node = node.children ? node.children.find((child) => startsWith(child.keys, next)) : partOf(node, next);
  }
  if (node === root && root.layout)
    return { ...toPublic(root, outer), layout: root.layout.map((child) => toLaidOut(child, scopeOf(root, outer))) };
  if (node) return toPublic(node, outer);
  throw errorAt('unknown-path', keys, 'has no description. It is hidden, or the schema does not name it.');
}

type DescriptionNode = GroupDescription | SettingDescription;

interface Scope extends Pick<Facts, 'when' | 'enabledWhen'> {
  /** The path at which the caller's settings start. */
  readonly at: Keys;
}

/** Adds a node's conditions to those around it, but for any that the caller's settings cannot read. */
function scopeOf(node: DescriptionNode, { at, when, enabledWhen }: Scope): Scope {
  const toCallers = (keys: Keys): SettingPath | undefined =>
    startsWith(keys, at) ? toPath(keys.slice(at.length)) : undefined;
  const readable = (condition: DescriptionNode['when']): Facts['when'] =>
    typeof condition === 'object' ? withPaths(condition, toCallers) : undefined;
  return { at, when: both(when, readable(node.when)), enabledWhen: both(enabledWhen, readable(node.enabledWhen)) };
}

/** An object's field, a list's item or a record's entry, as if it were a setting. */
function partOf(whole: SettingDescription, keys: Keys): SettingDescription | undefined {
  const key = keys.at(-1) as string;
  const inherited = { keys, readOnly: whole.readOnly, advanced: whole.advanced, restart: whole.restart };
  const { control } = whole;
  if (control.kind === 'array' && isIndex(key)) return { ...inherited, title: whole.title, control: control.value };
  if (control.kind === 'record') {
    const title = control.namedKeys?.find(({ value }) => value === key)?.label ?? key;
    return { ...inherited, title, control: control.value };
  }
  // Of a union's objects, the first that has the field describes it.
  const objects = 'variants' in control ? control.variants.map((variant) => variant.control) : [control];
  const field = objects.flatMap((one) => (one?.kind === 'object' ? one.fields : [])).find((one) => one.key === key);
  if (!field) return undefined;
  const [when, enabledWhen] = [field.when, field.enabledWhen].map(
    (condition) => condition && withPaths(condition, (path) => [...whole.keys, ...path]),
  );
  return {
    ...inherited,
    title: field.title,
    description: field.description,
    control: field.control,
    when,
    enabledWhen,
  };
}

function toPublic(node: DescriptionNode, outer: Scope): DescribedSetting {
  const { title, description, readOnly, advanced } = node;
  const scope = scopeOf(node, outer);
  const keys = node.keys.slice(scope.at.length);
  const described: Facts & { kind: SettingKind; path: SettingPath } = {
    path: keys.length > 0 ? toPath(keys) : [],
    title,
    description,
    readOnly,
    advanced,
    when: scope.when,
    enabledWhen: scope.enabledWhen,
    ...(node.children ? { kind: 'group', restart: false, optional: false } : factsOfSetting(node)),
    children: childrenOf(node).map((child) => toPublic(child, scope)),
  };
  // The type of a path's value exists only for the compiler.
  return described as DescribedSetting;
}

function toLaidOut(node: DescriptionNode, outer: Scope): DescribedSetting | DescribedSection {
  if (!node.children || !node.isSection) return toPublic(node, outer);
  const { keys, title, description, children } = node;
  return {
    kind: 'section',
    id: keys.join('.'),
    title,
    description,
    children: children.map((one) => toLaidOut(one, outer)),
  };
}

function childrenOf(node: DescriptionNode): readonly DescriptionNode[] {
  if (node.children) return node.children;
  const fields = node.control.kind === 'object' ? node.control.fields : [];
  return fields.flatMap(({ key }) => partOf(node, [...node.keys, key]) ?? []);
}

function factsOfSetting({ control, help, restart = false }: SettingDescription): SettingFacts {
  const empty = 'empty' in control ? control.empty : undefined;
  return {
    ...limitsOf(control),
    kind: kindOf(control),
    help,
    restart,
    optional: empty !== undefined,
    emptyValue: empty === 'null' ? null : undefined,
    control: control.wanted ?? suggestedControl(control),
    placeholder: 'placeholder' in control ? control.placeholder : undefined,
    confirm: 'confirm' in control ? control.confirm : undefined,
  };
}

type SettingFacts = Omit<Facts, 'title' | 'readOnly' | 'children'> & { kind: SettingKind };

/** A kind tells the type of the value, whichever control a hint has asked for. */
function kindOf(control: Control): SettingKind {
  if (control.kind === 'switch' && control.choices) return 'choice';
  return control.kind === 'choice' && control.isBoolean ? 'boolean' : KINDS[control.kind];
}

const KINDS: Record<Control['kind'], SettingKind> = {
  switch: 'boolean',
  number: 'number',
  choice: 'choice',
  text: 'text',
  multiline: 'text',
  color: 'text',
  password: 'text',
  url: 'text',
  path: 'text',
  file: 'text',
  folder: 'text',
  shortcut: 'text',
  'iso-date': 'text',
  'iso-time': 'text',
  'iso-datetime': 'text',
  day: 'date',
  moment: 'date',
  array: 'list',
  record: 'record',
  object: 'group',
  set: 'other',
  map: 'other',
  union: 'other',
  optional: 'other',
  bigint: 'other',
  json: 'other',
};

const CONTROL_NAMES: Partial<Record<Control['kind'], string>> = {
  multiline: 'multiline',
  color: 'color',
  url: 'url',
  'iso-date': 'date',
  'iso-time': 'time',
  'iso-datetime': 'datetime',
  moment: 'datetime',
};

function suggestedControl(control: Control): string | undefined {
  if (control.kind === 'switch' && control.values) return 'switch';
  return control.kind === 'number' && control.slider ? 'slider' : CONTROL_NAMES[control.kind];
}

function limitsOf(control: Control): Partial<Omit<Facts, 'children'>> {
  if (control.kind === 'number') {
    const { min, max, step, unit, unitSize, percent } = control;
    return { min, max, step, unit, unitSize, percent };
  }
  if (control.kind === 'switch')
    return { offValue: control.values?.[0], onValue: control.values?.[1], choices: control.choices };
  const single = control.kind === 'array' ? control.value : control;
  if (single.kind !== 'choice') return 'suggestions' in single ? { suggestions: single.suggestions } : {};
  const choices = single.choices.map(({ value, label }) => ({ value, label }));
  return { choices, unit: single.unit, unitSize: single.unitSize, percent: single.percent };
}
