// The current values and their subscribers, alike in main and in a page. Each setting holds its own value and a
// group's object is built when it is read, so a change costs the same however many settings there are.
import type { SettingPath } from './errors.ts';
import { type EventQueue, type Listeners, listen } from './events.ts';
import { type Keys, toKeys, toPath, unknownPath } from './paths.ts';
import { type Change, type Inspection, SOURCES, type Source, type Unsubscribe } from './types.ts';
import { type Fields, freeze, getIn, isPlainObject } from './values.ts';

interface Place<S> {
  readonly keys: Keys;
  readonly parent?: Group<S> | undefined;
  /** For a group, undefined until it is next read. */
  value?: unknown;
  listeners?: Listeners<[value: unknown]>;
}

export interface Group<S> extends Place<S> {
  readonly children: Map<string, Group<S> | S>;
}

export interface Setting<S> extends Place<S> {
  readonly children?: undefined;
  /** Whether paths may go on inside the value, as into a record. */
  readonly open: boolean;
  readonly defaultValue: unknown;
  source: Source;
}

export function settingsIn<S extends Setting<S>>(node: Group<S> | S): S[] {
  return node.children ? [...node.children.values()].flatMap(settingsIn) : [node];
}

/** A node's value, built from what `pick` gives for each setting. */
export function compose<S extends Setting<S>>(node: Group<S> | S, pick: (setting: S) => unknown): unknown {
  return node.children ? collect(node, (child) => compose(child, pick)) : pick(node);
}

function collect<S>(group: Group<S>, pick: (child: Group<S> | S) => unknown): Fields {
  const object: Fields = {};
  for (const [key, child] of group.children) {
    const value = pick(child);
    if (value !== undefined) object[key] = value;
  }
  return Object.freeze(object);
}

function read<S extends Setting<S>>(node: Group<S> | S): unknown {
  if (node.children) node.value ??= collect(node, read);
  return node.value;
}

/** The two forms of `set`'s arguments as one. */
export function toEntries(pathOrValues: unknown, value: unknown): [path: unknown, value: unknown][] {
  return isPlainObject(pathOrValues) ? Object.entries(pathOrValues) : [[pathOrValues, value]];
}

export interface Tree<S> {
  readonly root: Group<S>;
  add<Node extends Group<S> | S>(node: Node): Node;
  /** The node at a path, and the keys that go on inside its value. */
  locate(path: unknown): [node: Group<S> | S, inner: Keys];
  get(path?: SettingPath): unknown;
  inspect(path: SettingPath): Inspection<unknown>;
  subscribe(target: unknown, listener?: (value: unknown, previous: unknown) => void): Unsubscribe;
  /** Gives settings their new values as one change, and queues its events. */
  apply(values: Iterable<[S, unknown]>): void;
}

export function createTree<S extends Setting<S>>(events: EventQueue): Tree<S> {
  const root: Group<S> = { keys: [], children: new Map() };
  const byPath = new Map<unknown, Group<S> | S>([[undefined, root]]);
  const listeners: Listeners<[changes: readonly Change[]]> = new Set();

  function locate(path: unknown): [Group<S> | S, Keys] {
    let node = byPath.get(path);
    if (node) return [node, []];
    const keys = toKeys(path);
    const inner = [...keys];
    for (node = root; node?.children && inner.length; ) node = node.children.get(inner.shift() as string);
    if (!node || (inner.length && !(node as S).open)) throw unknownPath(keys);
    return [node, inner];
  }

  function get(path?: SettingPath): unknown {
    const [node, inner] = locate(path);
    return getIn(read(node), inner);
  }

  return {
    root,
    locate,
    get,
    add(node) {
      node.parent?.children.set(node.keys.at(-1) as string, node);
      byPath.set(toPath(node.keys), node);
      return node;
    },
    inspect(path) {
      const [node, inner] = locate(path);
      const sources = settingsIn(node).map((setting) => setting.source);
      const source = SOURCES.findLast((layer) => sources.includes(layer)) ?? 'default';
      const defaults = compose(node, (setting) => setting.defaultValue);
      return { value: get(path), defaultValue: getIn(defaults, inner), source, locked: source === 'policy' };
    },
    subscribe(target, listener) {
      if (!listener) return listen(listeners, target as () => void);
      const [node, inner] = locate(target);
      let last = getIn(read(node), inner);
      node.listeners ??= new Set();
      return listen(node.listeners, (whole) => {
        const previous = last;
        last = getIn(whole, inner);
        if (!Object.is(last, previous)) listener(last, previous);
      });
    },
    apply(values) {
      const changes: Change[] = [];
      const watched = new Set<Group<S> | S>();
      for (const [setting, given] of values) {
        const previous = setting.value;
        const value = freeze(given, previous);
        if (Object.is(value, previous)) continue;
        changes.push({ path: toPath(setting.keys), value, previous, source: setting.source });
        for (let node: Group<S> | S | undefined = setting; node; node = node.parent) {
          node.value = undefined;
          if (node.listeners?.size) watched.add(node);
        }
        setting.value = value;
      }
      for (const node of watched) events.add(node.listeners as Listeners<[unknown]>, read(node));
      if (changes.length) events.add(listeners, changes);
    },
  };
}
