// The settings that the templates offer, with what the schema says of each.
import type { $ZodType } from 'zod/v4/core';
import { membersOf, singleControl } from '../../../core/describe/describe-single.ts';
import { metaText } from '../../../core/describe/labels.ts';
import { encode } from '../../../core/schema/encode.ts';
import type { Field, GroupField, SettingField } from '../../../core/schema/fields.ts';
import { validate } from '../../../core/schema/validate.ts';
import { type Check, checksOf, metaOf, partsOf, typeOf, unwrap } from '../../../core/schema/zod-shape.ts';
import type { SingleControl } from '../../../shared/description.ts';
import { errorAt, type Keys, toKeys } from '../../../shared/paths.ts';
import { titleFromKey } from '../../../shared/titles.ts';

/** One field, or a list or table of such. Policy tools have no more, so all else is JSON text. */
type Control = SingleControl | { readonly kind: 'list' | 'table'; readonly value: SingleControl };

interface Titled {
  readonly keys: Keys;
  readonly title: string;
}

export interface OfferedGroup extends Titled {
  readonly description: string | undefined;
  readonly children: readonly Offer[];
}

export interface OfferedSetting extends Titled {
  readonly children?: undefined;
  readonly control: Control;
  /** As the file would hold it. */
  readonly defaultJson: unknown;
  readonly isWhole: boolean;
  readonly takesEmptyText: boolean;
  readonly maxLength: number | undefined;
  /** Its description, choices, limits and default, a paragraph each. */
  readonly help: readonly string[];
}

export type Offer = OfferedGroup | OfferedSetting;

type Limit = Check & { readonly minimum?: number; readonly maximum?: number; readonly length?: number };

/** `picked` has the paths of settings and groups. Without it, all are offered. */
export function offersOf(root: GroupField, picked: readonly unknown[] | undefined): Offer[] {
  const wanted = new Set(picked?.map((path) => fieldAt(root, toKeys(path))) ?? [root]);
  const within = (group: GroupField, isWanted: boolean): Offer[] =>
    [...group.children.values()].flatMap((field): Offer[] => {
      const { keys, schema } = field;
      const title = metaText(schema, 'title') ?? titleFromKey(keys.at(-1) as string);
      if (!field.children) return isWanted || wanted.has(field) ? [offerOf(field, title)] : [];
      const children = within(field, isWanted || wanted.has(field));
      return children.length > 0 ? [{ keys, title, description: metaText(schema, 'description'), children }] : [];
    });
  return within(root, wanted.has(root));
}

function fieldAt(root: GroupField, keys: Keys): Field {
  const field = keys.reduce<Field | undefined>((above, key) => above?.children?.get(key), root);
  if (field) return field;
  throw errorAt('invalid-option', keys, 'is named in `settings`, but is no setting or group.');
}

function offerOf(field: SettingField, title: string): OfferedSetting {
  const { keys, schema, defaultValue } = field;
  const control = controlOf(schema, defaultValue);
  const checks: Limit[] = checksOf(schema);
  const defaultJson = defaultValue === undefined ? undefined : encode(field, defaultValue);
  const help = [
    metaText(schema, 'description'),
    ...rulesOf(schema, control),
    field.merged && 'Each entry counts by itself, and users can add others.',
    defaultJson !== undefined && `Default: ${JSON.stringify(defaultJson)}`,
    field.restart && 'A change takes effect when the app is next started.',
  ].filter((paragraph) => typeof paragraph === 'string');
  const lengths = checks.flatMap(({ maximum, length }) => maximum ?? length ?? []);
  const maxLength = lengths.length > 0 ? Math.min(...lengths) : undefined;
  const isWhole = takesWhole(schema);
  return { keys, title, control, defaultJson, isWhole, takesEmptyText: validate(schema, '').ok, maxLength, help };
}

function controlOf(schema: $ZodType, defaultValue: unknown): Control {
  const type = typeOf(schema);
  const isTable = type === 'record' || type === 'map';
  if (!isTable && type !== 'array' && type !== 'set')
    return singleControl(schema, { meta: metaOf(schema), defaultValue });
  const parts = partsOf(unwrap(schema)).map((part) => singleControl(part, { meta: metaOf(part) }));
  if (parts.some(({ kind }) => kind === 'json')) return { kind: 'json' };
  return { kind: isTable ? 'table' : 'list', value: parts.at(-1) as SingleControl };
}

function takesWhole(schema: $ZodType): boolean {
  return typeOf(schema) === 'bigint' || checksOf(schema).some(({ format }) => format?.includes('int'));
}

/** What may be entered, a paragraph for each side of a union and for the items of a list. */
function rulesOf(schema: $ZodType, control = controlOf(schema, undefined)): string[] {
  const members = membersOf(schema);
  if (control.kind === 'json' && members.length > 1) {
    const sideOf = (member: $ZodType): string =>
      rulesOf(member, singleControl(member, { meta: metaOf(member) })).join(' ') || `Any ${typeOf(member)}.`;
    const sides = new Set(members.map(sideOf));
    return [...sides].map((side, index) => (index > 0 ? `Or: ${side}` : side));
  }
  const unit = ['array', 'set', 'map'].includes(typeOf(schema) as string) ? 'items' : 'characters';
  const limits = checksOf(schema).flatMap((check) => limitOf(check, unit) ?? []);
  const ofItems = 'value' in control && rulesOf(partsOf(unwrap(schema)).at(-1) as $ZodType).join(' ');
  return [
    formOf(control, takesWhole(schema)),
    limits.length > 0 && `Limits: ${limits.join(', ')}.`,
    ofItems && `Each item: ${ofItems}`,
  ].filter((paragraph): paragraph is string => !!paragraph);
}

function formOf(control: Control, isWhole: boolean): string | undefined {
  switch (control.kind) {
    case 'choice':
      return `Choices: ${control.choices.map(({ value, label }) => `${value} (${label})`).join(', ')}.`;
    case 'number':
    case 'bigint':
      return `A ${isWhole ? 'whole ' : ''}number${'unit' in control && control.unit ? `, in ${control.unit}` : ''}.`;
    case 'day':
    case 'iso-date':
      return 'A date, such as 2030-12-31.';
    case 'moment':
    case 'iso-datetime':
      return 'A date and time, such as 2030-12-31T18:00:00Z.';
    case 'json':
      return 'A list or an object can be given as JSON text.';
    default:
      return undefined;
  }
}

function limitOf({ check, value, inclusive, minimum, maximum, length }: Limit, unit: string): string | undefined {
  const bound = value instanceof Date ? value.toJSON() : value;
  if (check === 'greater_than') return `${inclusive ? 'at least' : 'above'} ${bound}`;
  if (check === 'less_than') return `${inclusive ? 'at most' : 'below'} ${bound}`;
  if (check === 'multiple_of') return `a multiple of ${bound}`;
  if (minimum !== undefined) return `at least ${minimum} ${unit}`;
  if (maximum !== undefined) return `at most ${maximum} ${unit}`;
  return length === undefined ? undefined : `exactly ${length} ${unit}`;
}
