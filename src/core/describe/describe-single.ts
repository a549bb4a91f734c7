// Picks the control for a schema that holds one value.
import type { $ZodType } from 'zod/v4/core';
import type { Choice, NumberControl, NumberStyle, SingleControl, TypedControl } from '../../shared/description.ts';
import { isEqual } from '../../shared/values.ts';
import { type Check, checksOf, metaOf, partsOf, shapeOf, unwrap, wrappings } from '../schema/zod-shape.ts';
import type { AppState } from './app-state.ts';
import { asText, choiceLabel, inWrittenOrder, labelsIn, type Meta } from './labels.ts';

/** A longer range of whole numbers, such as a port, is typed and not dragged. */
const MAX_SLIDER_STEPS = 200;
/** Each with a sample of what its control writes, which a schema with a fixed precision may refuse. */
const ISO_KINDS = new Map<unknown, { kind: TypedControl['kind']; sample: string }>([
  ['date', { kind: 'iso-date', sample: '2026-01-02' }],
  ['time', { kind: 'iso-time', sample: '03:04' }],
  ['datetime', { kind: 'iso-datetime', sample: '2026-01-02T03:04:00.000Z' }],
]);
export const TEXT_KINDS = ['text', 'multiline', 'color', 'password', 'file', 'folder', 'shortcut'] as const;

/** What a schema's surroundings add to it. */
export interface Setup {
  /** Its own `.meta()`, over that of the list or union that it is in. */
  readonly meta: Meta;
  readonly defaultValue?: unknown;
  readonly optional?: boolean;
  /** An entry of a list is too narrow for a slider. */
  readonly cramped?: boolean;
  readonly appState?: AppState | undefined;
}

/** What stands for no value, where the schema may be without one. */
export function emptyOf(schema: $ZodType, { optional }: Setup): 'undefined' | 'null' | undefined {
  if (optional) return 'undefined';
  return wrappings(schema).some((layer) => shapeOf(layer).type === 'nullable') ? 'null' : undefined;
}

/** The members of a union and of the unions in it. Any other schema is its own only member. */
export function membersOf(schema: $ZodType, seen: readonly $ZodType[] = []): $ZodType[] {
  const core = unwrap(schema);
  if (shapeOf(core).type !== 'union' || seen.includes(core)) return [schema];
  // Early releases of zod 4 make the key of a partial record a union with `z.never()`.
  const members = partsOf(core).filter((member) => shapeOf(member).type !== 'never');
  return members.flatMap((member) => membersOf(member, [...seen, core]));
}

/** All that a schema can hold, if that can be listed. */
export function valuesOf(schema: $ZodType): unknown[] | undefined {
  const lists = membersOf(schema)
    .map(unwrap)
    .map((core) => (shapeOf(core).type === 'boolean' ? [true, false] : core._zod.values && [...core._zod.values]));
  return lists.includes(undefined) ? undefined : lists.flat().filter((value) => value !== undefined);
}

/** The values of a schema with their labels, if they can be listed. */
export function choicesOf(schema: $ZodType, meta: Meta): Choice[] | undefined {
  const values = valuesOf(schema);
  if (!values) return undefined;
  const labels = labelsIn(meta);
  return inWrittenOrder(membersOf(schema), meta, values).map((value) => ({
    value,
    label: choiceLabel(schema, labels, value),
  }));
}

export function numberStyleOf(meta: Meta): NumberStyle {
  const { unit, unitSize, control } = meta;
  if (control === 'percent') return { unit: asText(unit), percent: true };
  const isSize = typeof unitSize === 'number' && unitSize > 0 && Number.isFinite(unitSize);
  return { unit: asText(unit), unitSize: isSize ? unitSize : undefined };
}

/** What no control can hold without loss is edited as JSON. */
export function singleControl(schema: $ZodType, setup: Setup): SingleControl {
  const { meta } = setup;
  const { type } = shapeOf(unwrap(schema));
  const common = { empty: emptyOf(schema, setup), placeholder: asText(meta.placeholder) };
  if (meta.control === 'json') return { ...common, kind: 'json' };
  if (type === 'boolean' && !emptyOf(schema, { meta })) return { kind: 'switch' };
  if (type === 'number') return { ...numberControl(schema, setup), ...common };
  const choices = choicesOf(schema, meta);
  if (choices) return { ...common, ...numberStyleOf(meta), kind: 'choice', choices };
  if (type === 'bigint') return { ...common, kind: 'bigint' };
  if (type === 'date') return { ...common, kind: meta.control === 'date' ? 'day' : 'moment' };

  // An empty field stands for the `z.literal('')` beside a format.
  const members = membersOf(schema).filter((member) => !isEqual(valuesOf(member), ['']));
  if (!members.every(isText)) return { ...common, kind: 'json' };
  const inner: Meta = Object.fromEntries(members.flatMap((member) => Object.entries(metaOf(member))));
  const { control = inner.control, extensions = inner.extensions } = meta;
  const kind = TEXT_KINDS.find((known) => known === control) ?? textKind(members, setup.defaultValue);
  if (kind !== 'file' || !Array.isArray(extensions)) return { ...common, kind };
  return { ...common, kind, extensions: extensions.map((extension) => String(extension).replace(/^\*?\./, '')) };
}

export function isText(schema: $ZodType): boolean {
  return ['string', 'template_literal'].includes(shapeOf(unwrap(schema)).type);
}

function textKind(members: readonly $ZodType[], defaultValue: unknown): TypedControl['kind'] {
  for (const { format, pattern } of members.length === 1 ? members.flatMap(checksOf) : []) {
    if (format === 'url') return 'url';
    const iso = ISO_KINDS.get(format);
    if (iso) return !pattern || iso.sample.search(pattern) === 0 ? iso.kind : 'text';
    if (pattern && '#1a2b3c'.search(pattern) === 0 && '#1a2b3z'.search(pattern) < 0) return 'color';
  }
  if (/^#[\da-f]{6}$/i.test(String(defaultValue))) return 'color';
  if (String(defaultValue).includes('\n')) return 'multiline';
  return /^([a-z]+:\/\/|~?\/\w|[a-z]:\\)/i.test(String(defaultValue)) ? 'path' : 'text';
}

function numberControl(schema: $ZodType, { meta, cramped }: Setup): NumberControl {
  const checks = checksOf(schema);
  const whole = checks.some(({ format }) => format?.includes('int'));
  const bound = (name: Check['check'], inward: 1 | -1): number | undefined => {
    const limits = checks
      .filter(({ check, inclusive }) => check === name && (inclusive || whole))
      .map(({ value, inclusive }) => Number(value) + (inclusive ? 0 : inward));
    return limits.length > 0 ? (inward > 0 ? Math.max : Math.min)(...limits) : undefined;
  };
  const min = bound('greater_than', 1);
  const max = bound('less_than', -1);
  const multiple = checks.find(({ check }) => check === 'multiple_of')?.value;
  const style = numberStyleOf(meta);
  const { unitSize = 1 } = style;
  const span = min === undefined || max === undefined ? 0 : max - min;
  const stepsByUnit = Number.isInteger(unitSize) && (span === 0 || span > unitSize);
  const step = [meta.step, multiple, whole && (stepsByUnit ? unitSize : 1)].find(
    (given): given is number => typeof given === 'number' && given > 0,
  );

  const suitsSlider = !cramped && span / (step ?? unitSize) <= MAX_SLIDER_STEPS;
  return {
    kind: 'number',
    min,
    max,
    step,
    slider: span > 0 && (meta.control === 'slider' || (meta.control !== 'number' && suitsSlider)),
    ...style,
    ownMessages: checks.some(({ error }) => error !== undefined),
  };
}
