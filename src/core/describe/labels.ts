// The words that forms show for a schema, and the order of its choices.
import type { $ZodType } from 'zod/v4/core';
import { isIndex } from '../../shared/paths.ts';
import { titleFromKey, titleFromValue } from '../../shared/titles.ts';
import { isPlainObject } from '../../shared/values.ts';
import { metaOf, partsOf, shapeOf, typeOf, unwrap } from '../schema/zod-shape.ts';
import { isAppFunction } from './app-function.ts';
import type { AppState } from './app-state.ts';

/** All that `.meta()` says of a schema. */
export type Meta = Record<string, unknown>;

export function asText(given: unknown): string | undefined {
  return typeof given === 'string' && given ? given : undefined;
}

export function metaText(schema: $ZodType, name: string): string | undefined {
  return asText(metaOf(schema)[name]);
}

/** The words for the setting, group or field that has this key. */
export function wordsOf(
  { title, description, descriptionFrom }: Meta,
  key: string,
  appState?: AppState,
): { title: string; description: string | undefined } {
  const current = isAppFunction(descriptionFrom) ? appState?.result(descriptionFrom)?.value : undefined;
  return { title: asText(title) ?? titleFromKey(key), description: asText(current) ?? asText(description) };
}

export function labelsIn({ labels }: Meta): Map<string, string> {
  return textsByValue(labels);
}

/** Texts that are given as an object or as pairs, by the text of each value. */
export function textsByValue(given: unknown): Map<string, string> {
  const pairs: unknown[] = isPlainObject(given) ? Object.entries(given) : Array.isArray(given) ? given : [];
  const found = new Map<string, string>();
  for (const pair of pairs) if (Array.isArray(pair) && typeof pair[1] === 'string') found.set(String(pair[0]), pair[1]);
  return found;
}

/** From `labels`, else from the title of a union's literal, else from the value. */
export function choiceLabel(schema: $ZodType, labels: ReadonlyMap<string, string>, value: unknown): string {
  const given = labels.get(String(value));
  if (given !== undefined) return given;
  const literal = partsOf(unwrap(schema)).find(
    ({ _zod }) => _zod.values?.size === 1 && _zod.values.has(value as never),
  );
  return (literal && metaText(literal, 'title')) ?? titleFromValue(value);
}

/**
 * zod keeps an enum's values as the keys of an object, which puts those that look like whole numbers first. The order
 * that the app wrote is then lost, and `labels` given as pairs stand in for it. A boolean has no order of its own either.
 */
export function inWrittenOrder(members: readonly $ZodType[], meta: Meta, values: readonly unknown[]): unknown[] {
  const isBoolean = members.every((member) => typeOf(member) === 'boolean');
  if (!isBoolean && (!Array.isArray(meta.labels) || !members.some(hasLostOrder))) return [...values];
  const order = [...labelsIn(meta).keys()];
  const rank = (value: unknown): number => {
    const index = order.indexOf(String(value));
    return index < 0 ? order.length : index;
  };
  return values.toSorted((one, other) => rank(one) - rank(other));
}

function hasLostOrder(schema: $ZodType): boolean {
  const shape = shapeOf(unwrap(schema));
  return shape.type === 'enum' && Object.entries(shape.entries).some(([key, value]) => key === value && isIndex(key));
}
