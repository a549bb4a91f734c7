// What a layer is, and which layer's value counts. `SOURCES` has the layers' names, lowest first.
import type { EntrySources } from '../../shared/tree.ts';
import { SOURCES, type Source } from '../../shared/types.ts';
import type { PlainObject } from '../../shared/values.ts';
import type { Namespace } from '../namespaces/namespace.ts';
import type { SettingField } from '../schema/fields.ts';

/** Gives the model values from outside. When those change, it calls `model.reload(this)`. */
export interface Layer {
  readonly name: Source;
  /** Called for the app's namespace first. */
  read(namespace: Namespace): LayerContent;
  /** Told just before a namespace is removed. */
  release?(namespace: Namespace): void;
}

export interface LayerContent {
  /** Valid, and frozen. */
  readonly values: ReadonlyMap<SettingField, unknown>;
  /** Every setting that the layer mentions, also with an invalid value. A catch-all key needs this for `reset` to find it. */
  readonly stored?: ReadonlyMap<SettingField, unknown>;
}

/** One setting's value in each layer that has one. */
export type ValuesByLayer = Readonly<Partial<Record<Source, unknown>>>;

export interface Resolved {
  readonly value: unknown;
  readonly source: Source;
  readonly sources?: EntrySources;
}

/** The value of the highest layer that has one. In a merged record, that goes for each entry. */
export function resolve(field: SettingField, layers: ValuesByLayer): Resolved {
  if (!field.merged) {
    let source: Source = 'default';
    for (const layer of SOURCES) if (layers[layer] !== undefined) source = layer;
    return { value: layers[source], source };
  }
  let value: PlainObject | undefined;
  let source: Source = 'default';
  const sources: Record<string, Source> = {};
  for (const layer of SOURCES) {
    const entries = layers[layer] as PlainObject | undefined;
    if (entries) value = { ...value, ...entries };
    for (const key of Object.keys(entries ?? {})) {
      sources[key] = layer;
      source = layer;
    }
  }
  return { value, source, sources };
}

/** The value that a setting has while the user has none: what the layers below the user's give. */
export function inheritedValue({ field, layers }: { field: SettingField; layers: ValuesByLayer }): unknown {
  const below = SOURCES.slice(0, SOURCES.indexOf('user'));
  return resolve(field, Object.fromEntries(below.map((layer) => [layer, layers[layer]]))).value;
}
