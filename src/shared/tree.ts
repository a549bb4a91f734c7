// The current values and their subscribers, alike in main and in a page. Each setting holds its own value and a
// group's object is built when it is read, so a change costs the same however many settings there are.
import type { SettingPath } from './errors.ts';
import { type EventQueue, type Listeners, listen } from './events.ts';
import { isIndex, type Keys, toKeys, toPath, unknownPath } from './paths.ts';
import { type Change, type Inspection, SOURCES, type Source, type Unsubscribe } from './types.ts';
import { getIn, type PlainObject } from './values.ts';

interface NodeBase<S> {
  readonly keys: Keys;
  readonly parent?: Group<S> | undefined;
  /** Whether paths may go on with keys that the schema does not name, as into a record, or with an index. */
  open?: boolean | 'list';
  /** For a group, undefined until it is next read. */
  value?: unknown;
  /** For a setting that needs a restart, the value that this run started with. For a group, that of its catch-all keys. */
  atStart?: [value?: unknown] | undefined;
  listeners?: Listeners<[value: unknown]>;
}

export interface Group<S> extends NodeBase<S> {
  readonly children: Map<string, Group<S> | S>;
}

export type EntrySources = Readonly<Record<string, Source>>;

export interface Setting<S> extends NodeBase<S> {
  readonly children?: undefined;
  readonly defaultValue?: unknown;
  source: Source;
  /** For a merged record, the layer that gives each entry. */
  sources?: EntrySources | undefined;
}

/** The settings at or below a node. */
export function settingsIn<S extends Setting<S>>(node: Group<S> | S, found: S[] = []): S[] {
  if (!node.children) found.push(node);
  else for (const child of node.children.values()) settingsIn(child, found);
  return found;
}

/** A node's value, built from what `pick` gives for each setting. */
export function compose<S extends Setting<S>>(node: Group<S> | S, pick: (setting: S) => unknown): unknown {
  return node.children ? collect(node, (child) => compose(child, pick)) : pick(node);
}

/** A group's object, from what `pick` gives for each child. */
export function collect<S>(group: Group<S>, pick: (child: Group<S> | S) => unknown): PlainObject {
  const object: PlainObject = {};
  for (const [key, child] of group.children) {
    const value = pick(child);
    if (value !== undefined) object[key] = value;
  }
  return Object.freeze(object);
}

/** A node's value in effect. */
export function read<S extends Setting<S>>(node: Group<S> | S): unknown {
  if (node.children) node.value ??= collect(node, read);
  return node.value;
}

/** The layer that gives a setting's value or, in a merged record, the entry that `inner` starts with. */
export function sourceAt<S>({ source, sources }: Setting<S>, inner: Keys): Source | undefined {
  return sources && inner.length ? sources[inner[0] as string] : source;
}

export interface Tree<S> {
  /** The node at a path, and the keys that go on inside its value. */
  locate(path: unknown): [node: Group<S> | S, inner: Keys];
  get(path?: SettingPath): unknown;
  inspect(path: SettingPath): Inspection<unknown>;
  subscribe(target: unknown, listener?: (value: unknown, previous: unknown) => void): Unsubscribe;
  /** Gives settings their new values, which are frozen, as one change, and queues its events. */
  apply(values: Iterable<[S, unknown]>): void;
  /** Puts `node` where `old` is, as one change. It takes over the subscribers. */
  replace(old: Group<S> | S, node: Group<S> | S): void;
}

/** `addChild` adds the node for a key that an open group does not have yet. */
export function createTree<S extends Setting<S>>(
  root: Group<S>,
  events: EventQueue,
  addChild: (parent: Group<S>, key: string) => Group<S> | S | undefined,
): Tree<S> {
  /** Dotted paths that have been looked up, so that `get` need not split them again. */
  const byPath = new Map<unknown, [Group<S> | S, Keys]>();
  const listeners: Listeners<[changes: readonly Change[]]> = new Set();

  function locate(path: unknown): [Group<S> | S, Keys] {
    const known = byPath.get(path);
    if (known) return known;
    const keys = toKeys(path);
    const inner = [...keys];
    let node: Group<S> | S | undefined = root;
    while (node?.children && inner.length) {
      const key = inner.shift() as string;
      node = node.children.get(key) ?? (node.open ? addChild(node, key) : undefined);
    }
    const takesInner = node?.open === 'list' ? isIndex(inner[0] ?? '') : node?.open;
    if (!node || (inner.length && !takesInner)) throw unknownPath(keys);
    if (!inner.length && typeof path === 'string') byPath.set(path, [node, inner]);
    return [node, inner];
  }

  function get(path: SettingPath = []): unknown {
    const [node, inner] = locate(path);
    return getIn(read(node), inner);
  }

  function apply(values: Iterable<[S, unknown]>): void {
    const changes: Change[] = [];
    const watched = new Set<Group<S> | S>();
    for (const [setting, value] of values) {
      const previous = setting.value;
      if (Object.is(value, previous)) continue;
      // A group that takes the place of a placeholder has no source of its own.
      if (listeners.size)
        changes.push({ path: toPath(setting.keys), value, previous, source: setting.source ?? 'default' });
      for (let node: Group<S> | S | undefined = setting; node; node = node.parent) {
        node.value = undefined;
        if (node.listeners?.size) watched.add(node);
      }
      setting.value = value;
    }
    for (const node of watched) events.add(node.listeners as Listeners<[unknown]>, read(node));
    if (changes.length) events.add(listeners, changes);
  }

  return {
    locate,
    get,
    apply,
    replace(old, node) {
      const [previous, value] = [read(old), read(node)];
      old.parent?.children.set(old.keys.at(-1) as string, node);
      byPath.clear();
      node.listeners = old.listeners;
      old.listeners = undefined;
      node.value = previous;
      apply([[node as S, value]]);
    },
    inspect(path) {
      const [node, inner] = locate(path);
      const source =
        SOURCES.findLast((layer) => settingsIn(node).some((one) => sourceAt(one, inner) === layer)) ?? 'default';
      const defaults = compose(node, (setting) => setting.defaultValue);
      return { value: get(path), defaultValue: getIn(defaults, inner), source, locked: source === 'policy' };
    },
    subscribe(target, listener) {
      if (!listener) return listen(listeners, target as () => void);
      let last = get(target as SettingPath);
      let [node] = locate(target);
      // The nodes below an open group may be replaced, so their listeners go to the topmost, which hands them on.
      for (let above = node; above.parent; above = above.parent) if (above.parent.open) node = above;
      const inner = toKeys(target).slice(node.keys.length);
      node.listeners ??= new Set();
      return listen(node.listeners, (whole) => {
        const previous = last;
        last = getIn(whole, inner);
        if (!Object.is(last, previous)) listener(last, previous);
      });
    },
  };
}
