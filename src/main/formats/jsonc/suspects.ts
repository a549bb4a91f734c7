// Finds what is valid JSON but probably not what its author meant: a duplicate key, or a path with single backslashes.
import type { Keys } from '../../../shared/paths.ts';
import { isMisreadPath, mayHoldMisreadPath } from './backslashes.ts';
import { eachMember, isContainer, type Node, readJsonc } from './nodes.ts';

export interface Suspect {
  readonly kind: 'duplicate' | 'path';
  readonly keys: Keys;
  /** Of its key, from the start of the container that was searched. */
  readonly offset: number;
  /** For a duplicate, the earlier value, which does not count. */
  readonly value?: unknown;
}

/** Kept for each node, so that after a change only the nodes along its path are searched again. */
const cache = new WeakMap<Node, readonly Suspect[]>();

/** A quick test that spares most files the search. `keyCount` is the number of keys that `jsonc` spells out. */
export function mayHaveSuspects(jsonc: string, data: object, keyCount: number): boolean {
  return keyCount !== countKeys(data) || mayHoldMisreadPath(jsonc);
}

export function suspectsIn(container: Node): readonly Suspect[] {
  const cached = cache.get(container);
  if (cached) return cached;
  if (!container.text.includes('"')) return [];
  const found: Suspect[] = [];
  const shadowedByKey = new Map<unknown, Node>();
  eachMember(container, ({ key, label, node, shadowed }, offset) => {
    const keys = [String(key)];
    const earlier = shadowedByKey.get(key);
    if (earlier) found.push({ kind: 'duplicate', keys, offset, value: readJsonc(`{"":${earlier.text}}`)?.data[''] });
    if (shadowed) shadowedByKey.set(key, node);
    else if (isMisreadPath(node.text) || isMisreadPath(label)) found.push({ kind: 'path', keys, offset });
    for (const inner of isContainer(node) ? suspectsIn(node) : [])
      found.push({ ...inner, keys: [...keys, ...inner.keys], offset: offset + label.length + inner.offset });
  });
  cache.set(container, found);
  return found;
}

function countKeys(json: object): number {
  const values: unknown[] = Array.isArray(json) ? json : Object.values(json);
  let count = Array.isArray(json) ? 0 : values.length;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value === 'object' && value) count += countKeys(value);
  }
  return count;
}
