// The user's changes that are not saved yet, and how they are laid over what the file holds.
import type { Keys } from '../../shared/paths.ts';
import { tagOf } from '../../shared/tagged.ts';
import { type Fields, getIn, isPlainObject, MAX_DEPTH } from '../../shared/values.ts';
import type { Reading } from '../document/read-values.ts';
import { Draft } from '../document/text/draft.ts';
import type { ModelNode, ModelSetting, Write } from '../model/model.ts';
import { encode } from '../schema/encode.ts';
import type { Field } from '../schema/fields.ts';
import { shapeOf, unwrap } from '../schema/zod-shape.ts';

interface Change {
  readonly value: unknown;
  /** When given, only these keys of the value are the user's change. */
  readonly entries: ReadonlySet<string> | undefined;
  readonly weight: number;
}

export class Pending {
  readonly #changes: Map<ModelSetting, Change>;
  /** No fewer bytes than the changes can add to the file. */
  weight: number;

  constructor(earlier?: Pending) {
    this.#changes = new Map(earlier ? earlier.#changes : []);
    this.weight = earlier?.weight ?? 0;
  }

  get size(): number {
    return this.#changes.size;
  }

  add({ setting, value, entries }: Omit<Write, 'layer'>, weight: number = weigh(setting.keys, value)): void {
    const earlier = this.#changes.get(setting);
    const merged = earlier && entries ? earlier.entries && new Set([...earlier.entries, ...entries]) : entries;
    this.#changes.set(setting, { value, entries: merged, weight });
    this.weight += weight - (earlier?.weight ?? 0);
  }

  /** `reading` tells how `data` is written. `dropsUnread` says that something in it that was not understood is gone. */
  applyTo(data: Fields, reading: Reading): { data: Fields; dropsUnread: boolean } {
    const draft = new Draft(data);
    let dropsUnread = false;
    for (const [setting, { value, entries }] of this.#changes) {
      const { field } = setting;
      const at = placeOf(setting, reading);
      const json = value === undefined ? undefined : encode(field, value);
      if (entries && isPatchable(json) && isPatchable(getIn(data, at)) && takesEntries(setting, reading)) {
        for (const key of entries) {
          if (Object.hasOwn(json, key)) draft.put([...at, key], json[key]);
          else draft.remove([...at, key], at.length);
        }
        continue;
      }
      for (let node: ModelNode | undefined = setting; node; node = node.parent as ModelNode | undefined) {
        if (!reading.partlyRead.has(node.field)) continue;
        dropsUnread = true;
        // What stands where a group belongs is no object.
        if (node.children && !isPlainObject(getIn(draft.data, placeOf(node, reading))))
          draft.remove(placeOf(node, reading));
      }
      for (const flat of reading.flatEntries.get(field) ?? []) draft.remove(flat);
      if (json !== undefined) draft.put(at, json);
      else for (const written of reading.spellings.get(field) ?? [at]) draft.remove(written);
    }
    return { data: draft.data, dropsUnread };
  }
}

/** Where the file has a field, in the user's own spelling, or else where it would go. */
function placeOf(node: ModelNode, reading: Reading): Keys {
  if (reading.spellings.size === 0 || !node.parent) return node.keys;
  const written = reading.spellings.get(node.field as Field)?.at(-1);
  return written ?? [...placeOf(node.parent as ModelNode, reading), ...node.keys.slice(-1)];
}

function isPatchable(json: unknown): json is Fields {
  return isPlainObject(json) && !tagOf(json);
}

/** Whether single keys can be written into the stored value and read back as meant. */
function takesEntries({ field }: ModelSetting, reading: Reading): boolean {
  const { type } = shapeOf(unwrap(field.schema));
  const plainKeys = type === 'record' || (type === 'object' && reading.respelled === 0);
  return plainKeys && !reading.rejected.has(field) && !reading.flatEntries.has(field);
}

const BYTES_PER_CHARACTER = 12; // A \u escape in UTF-16.
const BYTES_PER_LEVEL = 96; // Two lines' indentation, thrice over for tagged values.
const BYTES_PER_VALUE = 128;

/** A quick upper bound on a value's bytes in the file. Infinite for one deep enough to need a closer look. */
export function weigh(keys: Keys, value: unknown): number {
  let weight = weighValue(value, keys.length);
  for (const key of keys) weight += weighValue(key, keys.length);
  return weight;
}

function weighValue(value: unknown, depth: number): number {
  let weight = BYTES_PER_VALUE + BYTES_PER_LEVEL * depth;
  if (typeof value === 'string' || typeof value === 'bigint')
    return weight + BYTES_PER_CHARACTER * String(value).length;
  if (typeof value !== 'object' || value === null) return weight;
  if (depth > MAX_DEPTH / 4) return Infinity;
  const parts = isPlainObject(value)
    ? Object.entries(value).flat()
    : Symbol.iterator in value
      ? (value as Iterable<unknown>)
      : [];
  for (const part of parts) weight += weighValue(part, depth + 1);
  return weight;
}
