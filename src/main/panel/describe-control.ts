// Picks the panel's control for a schema. What no control can hold without loss is edited as JSON.
import type { $ZodType } from 'zod/v4/core';
import type { Control, NumberControl, SingleControl, TypedControl } from '../../shared/description.ts';
import { type Check, checksOf, metaOf, partsOf, shapeOf, unwrap, wrappings } from '../schema/zod-shape.ts';
import { choiceLabel, metaText } from './labels.ts';

/** A longer range of whole numbers, such as a port, is typed and not dragged. */
const MAX_SLIDER_STEPS = 200;
/** Each with a sample of what its control writes, which a schema with a fixed precision may refuse. */
const ISO_KINDS = new Map<unknown, { kind: TypedControl['kind']; sample: string }>([
  ['date', { kind: 'iso-date', sample: '2026-01-02' }],
  ['time', { kind: 'iso-time', sample: '03:04' }],
  ['datetime', { kind: 'iso-datetime', sample: '2026-01-02T03:04:00.000Z' }],
]);

export function controlFor(schema: $ZodType, defaultValue: unknown): Control {
  const core = unwrap(schema);
  const kind = shapeOf(core).type;
  const isCollection = kind === 'array' || kind === 'set' || kind === 'record' || kind === 'map';
  if (isCollection && metaOf(schema).control !== 'json') {
    const parts = partsOf(core).map((part) => singleControl(part));
    const [value, key] = parts.toReversed() as [SingleControl, SingleControl?];
    if (parts.every((part) => part.kind !== 'json')) return { kind, key, value };
  }
  return singleControl(schema, { defaultValue });
}

/** `setting` is absent for an entry of a list or table. */
function singleControl(schema: $ZodType, setting?: { defaultValue: unknown }): SingleControl {
  const core = unwrap(schema);
  const wanted = metaOf(schema).control;
  const nullable = wrappings(schema).some((layer) => shapeOf(layer).type === 'nullable');
  const optional = setting && setting.defaultValue === undefined;
  const common = {
    empty: optional ? 'undefined' : nullable ? 'null' : undefined,
    placeholder: metaText(schema, 'placeholder'),
  } as const;
  const choice = (values: Iterable<unknown>): SingleControl => {
    const choices = [...values].filter((value) => value !== undefined);
    return {
      ...common,
      kind: 'choice',
      choices: choices.map((value) => ({ value, label: choiceLabel(schema, value) })),
    };
  };

  if (wanted === 'json') return { ...common, kind: 'json' };
  if (core._zod.values) return choice(core._zod.values);
  switch (shapeOf(core).type) {
    case 'boolean':
      return nullable ? choice([true, false]) : { kind: 'switch' };
    case 'number':
      return { ...common, ...numberControl(schema, Boolean(setting)) };
    case 'bigint':
      return { ...common, kind: 'bigint' };
    case 'date':
      return { ...common, kind: wanted === 'date' ? 'day' : 'moment' };
    case 'string':
    case 'template_literal':
      return { ...common, kind: textKind(schema, setting?.defaultValue) };
    default:
      return { ...common, kind: 'json' };
  }
}

function textKind(schema: $ZodType, defaultValue: unknown): TypedControl['kind'] {
  const wanted = metaOf(schema).control;
  if (wanted === 'text' || wanted === 'multiline' || wanted === 'color') return wanted;
  for (const { format, pattern } of checksOf(schema)) {
    const iso = ISO_KINDS.get(format);
    if (iso) return !pattern || iso.sample.search(pattern) === 0 ? iso.kind : 'text';
    if (pattern && '#1a2b3c'.search(pattern) === 0 && '#1a2b3z'.search(pattern) < 0) return 'color';
  }
  if (/^#[\da-f]{6}$/i.test(String(defaultValue))) return 'color';
  return String(defaultValue).includes('\n') ? 'multiline' : 'text';
}

function numberControl(schema: $ZodType, hasRoom: boolean): NumberControl {
  const checks = checksOf(schema);
  const meta = metaOf(schema);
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
  const step = [meta.step, multiple, whole && 1].find(
    (given): given is number => typeof given === 'number' && given > 0,
  );

  const span = min === undefined || max === undefined ? 0 : max - min;
  const suitsSlider = hasRoom && span / (step ?? 1) <= MAX_SLIDER_STEPS;
  return {
    kind: 'number',
    min,
    max,
    step,
    slider: span > 0 && (meta.control === 'slider' || (meta.control !== 'number' && suitsSlider)),
    unit: metaText(schema, 'unit'),
    ownMessages: checks.some(({ error }) => error !== undefined),
  };
}
