// Picks the panel's control for a schema: lists, objects and unions are built from the controls of their parts.
import type { $ZodType } from 'zod/v4/core';
import type {
  Choice,
  CollectionControl,
  Control,
  ObjectControl,
  ObjectField,
  Start,
  TypedControl,
  UnionControl,
  Variant,
} from '../../shared/description.ts';
import { titleFromCommand } from '../../shared/titles.ts';
import { isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { generatedDefault } from '../schema/defaults.ts';
import { validate } from '../schema/validate.ts';
import { checksOf, idFieldsOf, metaOf, partsOf, shapeOf, unwrap } from '../schema/zod-shape.ts';
import type { AppState } from './app-state.ts';
import { conditionOnFields, NEVER } from './conditions.ts';
import { followHints, HINTS_FOR_PARTS } from './control-hints.ts';
import {
  choicesOf,
  emptyOf,
  membersOf,
  numberStyleOf,
  type Setup,
  singleControl,
  valuesOf,
} from './describe-single.ts';
import { asText, choiceLabel, inWrittenOrder, labelsIn, type Meta, metaText, wordsOf } from './labels.ts';

/** The schemas around the one at hand. One that holds itself has no end, and is edited as JSON. */
type Outer = readonly $ZodType[];

const EMPTY = { undefined, null: null };

export function controlFor(
  schema: $ZodType,
  defaultValue: unknown,
  meta: Meta = metaOf(schema),
  appState?: AppState,
): Control {
  const control = describe(schema, { meta, defaultValue, optional: defaultValue === undefined, appState }, []);
  for (const [index, part] of dialogsIn(control).entries()) part.dialog = index;
  return control;
}

export function dialogsIn(control: Control): TypedControl[] {
  return controlsIn(control).filter((part): part is TypedControl => part.kind === 'file' || part.kind === 'folder');
}

function describe(schema: $ZodType, setup: Setup, outer: Outer): Control {
  const core = unwrap(schema);
  const single = singleControl(schema, setup);
  const wanted = asText(setup.meta.control);
  const mayHaveParts = single.kind === 'json' && wanted !== 'json' && !outer.includes(core);
  const usual = (mayHaveParts && composite(schema, setup, [...outer, core])) || single;
  const control = followHints(usual, schema, setup);
  return wanted ? { ...control, wanted } : control;
}

/** A list's or a union's hints, such as `control: 'folder'`, are about what it holds. */
function describePart(part: $ZodType, { meta, appState }: Setup, outer: Outer, cramped: boolean): Control {
  const handedOn = Object.fromEntries(HINTS_FOR_PARTS.map((name) => [name, meta[name]]));
  const setup = { meta: { ...handedOn, ...metaOf(part) }, cramped, appState };
  return { ...describe(part, setup, outer), wanted: metaText(part, 'control') };
}

function composite(schema: $ZodType, setup: Setup, outer: Outer): Control | undefined {
  const kind = shapeOf(unwrap(schema)).type;
  const empty = emptyOf(schema, setup);
  const absent: Variant[] = empty ? [{ value: EMPTY[empty], ready: true }] : [];
  if (kind === 'union') return unionControl(schema, setup, outer, absent);
  if (kind === 'object') {
    const control = objectControl(schema, setup, outer);
    if (!control || !empty) return control;
    return { kind: 'optional', variants: [...absent, variantOf(unwrap(schema), control)] };
  }
  if (kind !== 'array' && kind !== 'set' && kind !== 'record' && kind !== 'map') return undefined;
  return collectionControl(kind, schema, setup, outer);
}

function collectionControl(
  kind: CollectionControl['kind'],
  schema: $ZodType,
  setup: Setup,
  outer: Outer,
): CollectionControl | undefined {
  const [part, keyPart] = partsOf(unwrap(schema)).toReversed() as [$ZodType, $ZodType?];
  const value = describePart(part, setup, outer, true);
  const key =
    keyPart && singleControl(keyPart, { meta: { labels: setup.meta.labels, ...metaOf(keyPart) }, cramped: true });
  if (value.kind === 'json' || key?.kind === 'json') return undefined;

  const common = { kind, key, value, start: startOf(part, value) };
  const wanted = setup.meta.control;
  if (keyPart)
    return {
      ...common,
      namedKeys: kind === 'record' && wanted !== 'list' ? namedKeysOf(schema, keyPart, value, setup) : undefined,
    };
  const holdsChoices = value.kind === 'choice' && !value.empty && !value.wanted;
  const checkboxes = wanted === 'checkboxes' || (holdsChoices && wanted !== 'list');
  const hasFixedLength = checksOf(schema).some(({ check }) => check === 'length_equals') || undefined;
  const idFields = idFieldsOf(schema);
  const card = hasFixedLength && value.kind === 'object' ? withHiddenId(value, part, idFields?.[0], setup) : value;
  const list = { ...common, value: card, idFields, checkboxes: checkboxes || undefined, hasFixedLength };
  return checkboxes && 'confirm' in value ? { ...list, ignoredHints: ['confirm'] } : list;
}

/** In a fixed list, an id that is one of some choices titles its card. If it is hidden, it is a field that never shows. */
function withHiddenId(
  card: ObjectControl,
  item: $ZodType,
  key: string | undefined,
  { appState }: Setup,
): ObjectControl {
  const id = key === undefined ? undefined : fieldsOf(item)?.[key];
  if (key === undefined || !id || card.fields.some((field) => field.key === key)) return card;
  const meta = metaOf(id);
  const control = describe(id, { meta, appState }, []);
  if (control.kind !== 'choice') return card;
  return { ...card, fields: [{ key, ...wordsOf(meta, key), control, when: NEVER }, ...card.fields] };
}

/** A record has named keys if it must have every key of an enum, or if it gives shortcuts to the app's commands. */
function namedKeysOf(
  record: $ZodType,
  key: $ZodType,
  value: Control,
  { meta, defaultValue }: Setup,
): Choice[] | undefined {
  const holdsShortcuts = ('start' in value ? value.value : value).kind === 'shortcut';
  const listed = choicesOf(key, { labels: meta.labels, ...metaOf(key) });
  // Older releases of zod mark a partial record by taking the list of values from its key.
  const isPartial = 'partial' in shapeOf(unwrap(record)) || !key._zod.values;
  if (!holdsShortcuts) return isPartial ? undefined : listed;

  const labels = new Map([...labelsIn(meta), ...labelsIn(metaOf(key))]);
  const defaults = isPlainObject(defaultValue) ? Object.keys(defaultValue) : [];
  const commands = listed?.map((choice) => String(choice.value)) ?? [...new Set([...defaults, ...labels.keys()])];
  if (commands.length === 0) return undefined;
  return commands.map((id) => ({ value: id, label: labels.get(id) ?? titleFromCommand(id) }));
}

function fieldsOf(schema: $ZodType): Readonly<Record<string, $ZodType>> | undefined {
  const shape = shapeOf(unwrap(schema));
  if (shape.type !== 'object') return undefined;
  // Fields could not reach the catch-all keys of such an object.
  return shape.catchall && !['never', 'unknown'].includes(shapeOf(shape.catchall).type) ? undefined : shape.shape;
}

function objectControl(schema: $ZodType, { appState }: Setup, outer: Outer, tag?: string): ObjectControl | undefined {
  const all = fieldsOf(schema) ?? {};
  if (Object.keys(all).length === 0) return undefined;
  const fields = Object.entries(all)
    .filter(([key, field]) => key !== tag && metaOf(field).hidden !== true)
    .map(([key, field]): ObjectField => {
      const filled = validate(field, undefined);
      const defaultValue = filled.ok ? filled.value : undefined;
      const setup = { meta: metaOf(field), defaultValue, optional: filled.ok && defaultValue === undefined, appState };
      const [when, enabledWhen] = ['when', 'enabledWhen'].map((name) =>
        conditionOnFields(setup.meta[name], all, appState),
      );
      return {
        key,
        ...wordsOf(setup.meta, key, appState),
        control: describe(field, setup, outer),
        when: when === 'invalid' ? undefined : when,
        enabledWhen: enabledWhen === 'invalid' ? undefined : enabledWhen,
        hasInvalidCondition: when === 'invalid' || enabledWhen === 'invalid' || undefined,
      };
    });
  return { kind: 'object', fields };
}

/** Fixed values, beside either objects that one key tells apart, or one schema of any kind. */
function unionControl(schema: $ZodType, setup: Setup, outer: Outer, absent: Variant[]): UnionControl | undefined {
  const members = membersOf(schema);
  const open = members.filter((member) => !valuesOf(member));
  const tag = tagOf(schema, open);
  if (!tag && open.length > 1) return undefined;

  const labels = labelsIn(setup.meta);
  const variants = members.flatMap((member): Variant[] => {
    const fixed = valuesOf(member);
    if (fixed) {
      const ownLabels = new Map([...labelsIn(metaOf(member)), ...labels]);
      const values = inWrittenOrder([member], { ...setup.meta, ...metaOf(member) }, fixed);
      return values.map((value) => ({ value, ready: true, label: choiceLabel(schema, ownLabels, value) }));
    }
    const title = metaText(member, 'title');
    if (!tag) return [{ ...variantOf(member, describePart(member, setup, outer, true)), label: title }];
    const tagSchema = fieldsOf(member)?.[tag] as $ZodType;
    const tags = valuesOf(tagSchema) ?? [];
    const control = objectControl(member, setup, outer, tag) as ObjectControl;
    return tags.map((value) => ({
      ...variantOf(member, control, { [tag]: value }),
      label: (tags.length === 1 && (title ?? metaText(tagSchema, 'title'))) || choiceLabel(schema, labels, value),
    }));
  });
  if (variants.some(({ control }) => control?.kind === 'json')) return undefined;
  return { kind: 'union', ...numberStyleOf(setup.meta), tag, variants: [...absent, ...variants] };
}

/** The key at which each of the objects has values that no other has. */
function tagOf(union: $ZodType, objects: readonly $ZodType[]): string | undefined {
  const shapes = objects.map((object) => fieldsOf(object) ?? {});
  const { discriminator } = shapeOf(unwrap(union)) as { discriminator?: string };
  const candidates = discriminator ? [discriminator] : shapes.length > 1 ? Object.keys(shapes[0] ?? {}) : [];
  return candidates.find((key) => {
    const lists = shapes.map((shape) => shape[key] && valuesOf(shape[key]));
    return lists.every(Boolean) && new Set(lists.flat()).size === lists.flat().length;
  });
}

function variantOf(schema: $ZodType, control: Control, tagged?: object): Variant {
  const start = startOf(schema, control).value;
  const value = tagged ? { ...tagged, ...(start as object) } : start;
  return { control, value, ready: value !== undefined && value !== '' && validate(schema, value).ok };
}

/** The schema's default, or else what its control shows while it is untouched. */
function startOf(schema: $ZodType, control: Control): Start {
  const filled = validate(schema, undefined);
  // A default that differs each time, such as an id, is left for main to fill in.
  const value = filled.ok && isEqual(filled, validate(schema, undefined)) ? filled.value : undefined;
  if (filled.ok && (value !== undefined || control.kind !== 'object')) return { value, ready: true };
  if ('empty' in control && control.empty) return { value: EMPTY[control.empty], ready: true };
  if ('variants' in control) return { value: control.variants[0]?.value, ready: control.variants[0]?.ready ?? false };
  if ('fields' in control) {
    const all = fieldsOf(schema) ?? {};
    // `Date.now()` gives the same twice in a row, so a field's default is also compared with its first.
    const starts = control.fields
      .filter(({ key }) => generatedDefault(all[key] as $ZodType) === undefined)
      .map(({ key, control }) => [key, startOf(all[key] as $ZodType, control)] as const);
    const values = { ...hiddenDefaultsOf(all), ...Object.fromEntries(starts.map(([key, { value }]) => [key, value])) };
    return { value: values, ready: starts.every(([, start]) => start.ready) };
  }
  if (control.kind === 'choice') return { value: control.choices[0]?.value, ready: true };
  if (control.kind === 'switch') return { value: control.values ? control.values[0] : false, ready: true };
  const blanks: Record<string, unknown> = { array: [], set: new Set(), record: {}, map: new Map() };
  if (control.kind in blanks) return { value: blanks[control.kind], ready: true };
  const holdsText = !['number', 'bigint', 'day', 'moment', 'json'].includes(control.kind);
  return { value: holdsText ? '' : undefined, ready: false };
}

/** A condition may name a hidden field, so a new object starts with those, but for any that main is to generate. */
function hiddenDefaultsOf(fields: Readonly<Record<string, $ZodType>>): PlainObject {
  const defaults: PlainObject = {};
  for (const [key, field] of Object.entries(fields)) {
    if (metaOf(field).hidden !== true || generatedDefault(field) !== undefined) continue;
    const filled = validate(field, undefined);
    if (filled.ok && filled.value !== undefined) defaults[key] = filled.value;
  }
  return defaults;
}

/** A control and all those inside it. */
export function controlsIn(control: Control): Control[] {
  const parts = 'fields' in control ? control.fields : 'variants' in control ? control.variants : [];
  const inner = 'start' in control ? [control.key, control.value] : parts.map((part) => part.control);
  return [control, ...inner.flatMap((part) => (part ? controlsIn(part) : []))];
}
