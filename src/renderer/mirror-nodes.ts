// Builds the mirror's tree from main's snapshot.
import type { Keys } from '../shared/paths.ts';
import type { NodeSnapshot } from '../shared/protocol.ts';
import type { EntrySources, Group, Setting } from '../shared/tree.ts';
import type { Source } from '../shared/types.ts';
import { freeze } from '../shared/values.ts';

export interface Mirrored extends Setting<Mirrored> {
  /** The setting as main last told of it, without the page's unanswered writes. */
  confirmed: { source: Source; value: unknown; sources: EntrySources | undefined };
}

export type MirroredNode = Group<Mirrored> | Mirrored;

export function createNode(keys: Keys, parent: Group<Mirrored> | undefined, snapshot: NodeSnapshot): MirroredNode {
  const { children, open, atStart, ...values } = snapshot;
  if (children) {
    const group: Group<Mirrored> = { keys, parent, open, atStart, children: new Map() };
    for (const [key, child] of Object.entries(children)) addChild(group, key, child);
    return group;
  }
  const { defaultValue, source = 'default', value = defaultValue, sources } = freeze(values) as NodeSnapshot;
  return { keys, parent, open, atStart, defaultValue, value, source, sources, confirmed: { source, value, sources } };
}

/** Adds the node for a catch-all key, or a placeholder for a plugin. */
export function addOpenChild(parent: Group<Mirrored>, key: string): MirroredNode {
  return addChild(parent, key, { open: true, atStart: parent.atStart });
}

function addChild(parent: Group<Mirrored>, key: string, snapshot: NodeSnapshot): MirroredNode {
  const child = createNode([...parent.keys, key], parent, snapshot);
  parent.children.set(key, child);
  return child;
}
