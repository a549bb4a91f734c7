import type { NodeSnapshot } from '../../shared/protocol.ts';
import type { ModelNode } from '../model/nodes.ts';

/** What a page may know of a node. What is as the page would assume is left out. */
export function snapshotOf(node: ModelNode): NodeSnapshot {
  const snapshot: NodeSnapshot = node.open || node.children ? { open: node.open } : {};
  if (node.children) {
    const visible = [...node.children].filter(([, child]) => child.field.access !== 'main-only');
    snapshot.children = Object.fromEntries(visible.map(([key, child]) => [key, snapshotOf(child)]));
    // The catch-all keys of such a group had no value at the start, or they would be among its children.
    if (node.field.catchAll?.('').restart) snapshot.atStart = [];
    return snapshot;
  }
  const { value, source, sources, defaultValue, atStart } = node;
  if (defaultValue !== undefined) snapshot.defaultValue = defaultValue;
  if (source !== 'default') {
    snapshot.source = source;
    snapshot.value = value;
  }
  if (sources) snapshot.sources = sources;
  if (atStart) snapshot.atStart = atStart;
  return snapshot;
}
