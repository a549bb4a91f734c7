import type { EntrySources } from '../../shared/tree.ts';
import { SOURCES, type Source } from '../../shared/types.ts';
import type { Fields } from '../../shared/values.ts';
import type { SettingField } from '../schema/fields.ts';

export interface Resolved {
  readonly value: unknown;
  readonly source: Source;
  readonly sources?: EntrySources;
}

/** The value of the highest layer that has one or, in a merged record, of each entry. */
export function resolve(field: SettingField, valueIn: (layer: Source) => unknown): Resolved {
  if (!field.merged) {
    const source = SOURCES.findLast((layer) => valueIn(layer) !== undefined) ?? 'default';
    return { value: valueIn(source), source };
  }
  let value: Fields | undefined;
  let source: Source = 'default';
  const sources: Record<string, Source> = {};
  for (const layer of SOURCES) {
    const entries = valueIn(layer) as Fields | undefined;
    if (entries) value = Object.assign(value ?? {}, entries);
    for (const key of Object.keys(entries ?? {})) source = sources[key] = layer;
  }
  return { value, source, sources };
}
