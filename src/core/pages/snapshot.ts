import type { NodeSnapshot } from '../../shared/protocol.ts';
import type { ModelNode } from '../model/model.ts';

/** What a page may know of a node. What is as the page would assume is left out. */
export function snapshotOf(node: ModelNode): NodeSnapshot {
  // A plugin's node has been open while its place was vacant.
  const snapshot: NodeSnapshot = node.open || node.children ? { open: node.open } : {};
  if (node.children) {
    const visible = [...(node.children as Map<string, ModelNode>)].filter(
      ([, child]) => child.field.access !== 'main-only',
    );
    snapshot.children = Object.fromEntries(visible.map(([key, child]) => [key, snapshotOf(child)]));
    // The further keys of such a group had no value at the start, or they would be among its children.
    if (node.field.catchAll?.('').restart) snapshot.atStart = [];
    return snapshot;
  }
  const { value, source, sources, defaultValue, atStart } = node;
  if (defaultValue !== undefined) snapshot.defaultValue = defaultValue;
  if (source !== 'default') Object.assign(snapshot, { source, value });
  if (sources) snapshot.sources = sources;
  if (atStart) snapshot.atStart = atStart;
  return snapshot;
}
