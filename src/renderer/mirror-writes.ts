// A page's write until main has answered it: the request that is sent, and what the page shows meanwhile.
import type { Edit } from '../shared/edits.ts';
import { type Keys, unknownPath } from '../shared/paths.ts';
import type { WireEdit } from '../shared/protocol.ts';
import { compose, settingsIn, type Tree } from '../shared/tree.ts';
import { freeze, getIn, itemAlong, withIn } from '../shared/values.ts';
import type { Mirrored } from './mirror-nodes.ts';

/** The values that some settings are about to show. */
export type NextValues = Map<Mirrored, unknown>;

/** What a write shows in one setting. */
interface Preview {
  readonly setting: Mirrored;
  readonly inner: Keys;
  /** Undefined where only main knows the result, as for a reset. */
  readonly value: unknown;
  /** The item of the list that `inner` goes into, as the page saw it. */
  readonly item: unknown;
}

export interface PendingWrite {
  readonly id: number;
  readonly kind: Edit['kind'];
  readonly edits: readonly Edit[];
  /** The edits as they are sent. */
  wireEdits: WireEdit[];
  previews: Preview[];
  /** Whether it is an update that started from a value which main no longer has. */
  isStale: boolean;
  /** Ends the caller's wait, with the error if there is one. */
  settle(error?: unknown): void;
}

/** Works out what a write sends and shows, from the values in `next`, or else from those shown. Throws for a bad one. */
export function planWrite(tree: Tree<Mirrored>, write: PendingWrite, next?: NextValues): void {
  const previews: Preview[] = [];
  const isUpdate = write.kind === 'update';
  write.wireEdits = write.edits.map(({ keys, value: given }, index): WireEdit => {
    const [node, inner] = tree.locate(keys);
    const whole = next ? freeze(compose(node, (setting) => next.get(setting))) : tree.get(node.keys);
    const item = itemAlong(whole, inner);
    if (node.open === 'list' && inner.length > 0 && item === undefined) throw unknownPath(keys);
    const before = isUpdate && getIn(whole, inner);
    const value = freeze(isUpdate ? (given as (value: unknown) => unknown)(before) : given, undefined, keys);
    for (const setting of settingsIn(node))
      previews.push({ setting, inner, item, value: getIn(value, setting.keys.slice(keys.length)) });
    // A second try is still meant for the item of the first.
    const [, , firstItem] = write.wireEdits[index] ?? [];
    return [keys, value, firstItem ?? item, before];
  });
  write.previews = previews;
}

/** Lays a write over those of its settings that are in `next`. */
export function previewWrite({ previews }: PendingWrite, next: NextValues): void {
  for (const { setting, inner, value, item } of previews) {
    // A merged record's layers are known only by the entry, so its lock and source wait for main's answer.
    const isLocked = setting.source === 'policy' && !setting.sources;
    if (value === undefined || isLocked || !next.has(setting)) continue;
    const whole = next.get(setting);
    const isSameItem = freeze(itemAlong(whole, inner), item) === item;
    if (!isSameItem) continue;
    next.set(setting, withIn(whole, inner, value));
    if (!setting.sources) setting.source = 'user';
  }
}
