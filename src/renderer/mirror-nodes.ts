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

/** A plugin's node is a setting while it is a placeholder, and a group while the plugin is loaded. */
interface ReshapableNode extends Omit<Mirrored, 'children' | 'defaultValue'> {
  children: Map<string, MirroredNode> | undefined;
  defaultValue: unknown;
}

export function createNode(keys: Keys, parent: Group<Mirrored> | undefined, snapshot: NodeSnapshot): MirroredNode {
  const { children, open, atStart, ...values } = snapshot;
  const { defaultValue, source = 'default', value = defaultValue, sources } = freeze(values) as NodeSnapshot;
  const node = {
    keys,
    parent,
    children: children && new Map(),
    open,
    atStart,
    defaultValue,
    value,
    source,
    sources,
    confirmed: { source, value, sources },
  } satisfies ReshapableNode as MirroredNode;
  addChildren(node, children);
  return node;
}

/** Adds the node for a catch-all key, or a placeholder for a plugin. */
export function addOpenChild(parent: Group<Mirrored>, key: string): MirroredNode {
  return addChild(parent, key, { open: true, atStart: parent.atStart });
}

/** Follows a plugin that has come or gone. The node stays the same object, and so keeps its listeners. */
export function reshapeNode(node: MirroredNode, { children, ...snapshot }: NodeSnapshot): void {
  const target = node as ReshapableNode;
  const fresh = createNode(node.keys, node.parent, snapshot) as Mirrored;
  target.children = children && new Map();
  target.open = fresh.open;
  target.atStart = fresh.atStart;
  target.defaultValue = fresh.defaultValue;
  target.value = fresh.value;
  target.source = fresh.source;
  target.sources = fresh.sources;
  target.confirmed = fresh.confirmed;
  addChildren(node, children);
}

function addChildren(node: MirroredNode, snapshots: NodeSnapshot['children']): void {
  if (!node.children || !snapshots) return;
  for (const [key, snapshot] of Object.entries(snapshots)) addChild(node, key, snapshot);
}

function addChild(parent: Group<Mirrored>, key: string, snapshot: NodeSnapshot): MirroredNode {
  const child = createNode([...parent.keys, key], parent, snapshot);
  parent.children.set(key, child);
  return child;
}
