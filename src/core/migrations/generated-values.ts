// A migration may generate a value, such as a random id or the time. Between two migrated files, that is no change.
import type { $ZodType } from 'zod/v4/core';
import { matchItems, NEW } from '../../shared/list-items.ts';
import { getIn, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { schemaOfPart } from '../schema/parts.ts';
import { idFieldsOf } from '../schema/zod-shape.ts';

/** The same data, migrated twice. What differs between the two was generated. */
export interface MigrationRuns {
  readonly before: PlainObject;
  readonly again: PlainObject;
}

export interface Alignment {
  /** The other data, with each generated value replaced by the one that `before` has for the same thing. */
  readonly aligned: PlainObject;
  /** For each generated text in the other data, the one in `before`. */
  readonly sameIds: ReadonlyMap<string, string>;
}

/** `other` comes from another run of the same migrations. A value that stands in `stored` is the user's, and not generated. */
export function alignGeneratedValues(
  { before, again }: MigrationRuns,
  other: PlainObject,
  stored: PlainObject,
  schema: $ZodType,
): Alignment {
  if (isEqual(before, again)) return { aligned: other, sameIds: new Map() };
  const storedText = JSON.stringify(stored);
  /** A generated id may stand in other lists and as a key too. */
  const sameIds = new Map<string, string>();

  function align(first: unknown, second: unknown, value: unknown, at: $ZodType | undefined): unknown {
    if (first === undefined || isEqual(first, second)) return value;
    if (Array.isArray(first) && Array.isArray(second) && Array.isArray(value)) {
      const matches = matchByStableFields(first, second, value, at);
      return matches.map((old, index) => align(first[old], second[old], value[index], schemaOfPart(at, String(index))));
    }
    if (isPlainObject(first) && isPlainObject(second) && isPlainObject(value)) {
      if (!isEqual(Object.keys(first), Object.keys(second))) return alignGeneratedKeys(first, second, value, at);
      const entries = Object.entries(value).map(([key, part]) => [
        key,
        align(getIn(first, [key]), getIn(second, [key]), part, schemaOfPart(at, key)),
      ]);
      return Object.fromEntries(entries);
    }
    const isGenerated =
      typeof value === typeof first && typeof value !== 'object' && !storedText.includes(JSON.stringify(value));
    if (!isGenerated) return value;
    if (typeof value === 'string') sameIds.set(value, first as string);
    return first;
  }

  /** Where the keys themselves are generated, an entry is known as an item of a list is. */
  function alignGeneratedKeys(
    first: PlainObject,
    second: PlainObject,
    value: PlainObject,
    at: $ZodType | undefined,
  ): PlainObject {
    const [oldEntries, otherEntries] = [Object.entries(first), Object.entries(second)];
    const matches = matchByStableFields(Object.values(first), Object.values(second), Object.values(value), undefined);
    const entries = Object.entries(value).map(([key, part], index) => {
      const [old, other] = [oldEntries[matches[index] ?? NEW], otherEntries[matches[index] ?? NEW]];
      return [align(old?.[0], other?.[0], key, undefined), align(old?.[1], other?.[1], part, schemaOfPart(at, key))];
    });
    return Object.fromEntries(entries);
  }

  return { aligned: replaceTexts(align(before, again, other, schema), sameIds) as PlainObject, sameIds };
}

/** For each of `items`, its index in `first`. The fields in which the two runs differ cannot tell an item. */
function matchByStableFields(
  first: unknown[],
  second: unknown[],
  items: unknown[],
  list: $ZodType | undefined,
): number[] {
  const generatedFields = new Set(
    first.flatMap((item, index) =>
      isPlainObject(item) ? Object.keys(item).filter((key) => !isEqual(item[key], getIn(second[index], [key]))) : [],
    ),
  );
  const stable = (item: unknown): unknown =>
    isPlainObject(item) ? Object.fromEntries(Object.entries(item).filter(([key]) => !generatedFields.has(key))) : item;
  const idFields = (list && idFieldsOf(list))?.filter((field) => !generatedFields.has(field));
  return matchItems(first.map(stable), items.map(stable), idFields?.length ? idFields : undefined);
}

/** In keys too. */
export function replaceTexts(json: unknown, replacements: ReadonlyMap<string, string>): unknown {
  if (typeof json === 'string') return replacements.get(json) ?? json;
  if (Array.isArray(json)) return json.map((item) => replaceTexts(item, replacements));
  if (!isPlainObject(json)) return json;
  const entries = Object.entries(json).map(([key, part]) => [
    replacements.get(key) ?? key,
    replaceTexts(part, replacements),
  ]);
  return Object.fromEntries(entries);
}
