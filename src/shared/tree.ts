// The current values and their subscribers, alike in main and in a page. Each setting holds its own value and a
// group's object is built when it is read, so a change costs the same however many settings there are.
import type { SettingPath } from './errors.ts';
import { type EventQueue, type Listeners, listen } from './events.ts';
import { errorAt, type Keys, toKeys, toPath, unknownPath } from './paths.ts';
import { type Change, type Inspection, SOURCES, type Source, type Unsubscribe } from './types.ts';
import { type Fields, getIn, isPlainObject } from './values.ts';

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

/** Calls `visit` for each setting that writing `value` to `node` concerns. */
export function spread<S extends Setting<S>>(
  node: Group<S> | S,
  value: unknown,
  visit: (setting: S, value: unknown) => void,
): void {
  if (!node.children) return void visit(node, value);
  if (!isPlainObject(value)) throw errorAt('invalid-value', node.keys, 'is a group. Give an object.');
  for (const key of Object.keys(value)) if (!node.children.has(key)) throw unknownPath([...node.keys, key]);
  for (const [key, child] of node.children) {
    const inner = getIn(value, [key]);
    spread(child, inner === undefined && child.children ? {} : inner, visit);
  }
}

/** The two forms of `set`'s arguments as one. */
export function toEntries(pathOrValues: unknown, value: unknown): [path: unknown, value: unknown][] {
  return isPlainObject(pathOrValues) ? Object.entries(pathOrValues) : [[pathOrValues, value]];
}

export class Tree<S extends Setting<S>> {
  readonly root: Group<S> = { keys: [], children: new Map() };
  readonly #byPath = new Map<unknown, Group<S> | S>([[undefined, this.root]]);
  readonly #listeners: Listeners<[changes: readonly Change[]]> = new Set();
  readonly #events: EventQueue;

  constructor(events: EventQueue) {
    this.#events = events;
  }

  add(node: Group<S> | S): void {
    node.parent?.children.set(node.keys.at(-1) as string, node);
    this.#byPath.set(toPath(node.keys), node);
  }

  /** The node at a path, and the keys that go on inside its value. */
  locate(path: unknown): [node: Group<S> | S, inner: Keys] {
    const known = this.#byPath.get(path);
    if (known) return [known, []];
    const keys = toKeys(path);
    let node: Group<S> | S | undefined = this.root;
    let depth = 0;
    while (node?.children && depth < keys.length) node = node.children.get(keys[depth++] as string);
    if (!node || (depth < keys.length && !(node as S).open)) throw unknownPath(keys);
    return [node, keys.slice(depth)];
  }

  get(path?: SettingPath): unknown {
    const known = this.#byPath.get(path);
    if (known) return read(known);
    const [node, inner] = this.locate(path);
    return getIn(read(node), inner);
  }

  inspect(path: SettingPath): Inspection<unknown> {
    const [node, inner] = this.locate(path);
    const sources = new Set(settingsIn(node).map((setting) => setting.source));
    const source = SOURCES.findLast((layer) => sources.has(layer)) ?? 'default';
    const defaults = compose(node, (setting) => setting.defaultValue);
    return { value: this.get(path), defaultValue: getIn(defaults, inner), source, locked: source === 'policy' };
  }

  subscribe(target: unknown, listener?: (value: unknown, previous: unknown) => void): Unsubscribe {
    if (!listener) return listen(this.#listeners, target as () => void);
    const [node, inner] = this.locate(target);
    let last = getIn(read(node), inner);
    node.listeners ??= new Set();
    return listen(node.listeners, (whole) => {
      const previous = last;
      last = getIn(whole, inner);
      if (!Object.is(last, previous)) listener(last, previous);
    });
  }

  /** Gives settings their new, frozen values as one change, and queues its events. */
  apply(values: Iterable<[S, unknown]>): void {
    const changes: Change[] = [];
    let watched: Set<Group<S> | S> | undefined;
    for (const [setting, value] of values) {
      const previous = setting.value;
      if (Object.is(value, previous)) continue;
      if (this.#listeners.size) changes.push({ path: toPath(setting.keys), value, previous, source: setting.source });
      for (let node: Group<S> | S | undefined = setting; node; node = node.parent) {
        node.value = undefined;
        if (node.listeners?.size) watched = (watched ?? new Set()).add(node);
      }
      setting.value = value;
    }
    for (const node of watched ?? []) this.#events.add(node.listeners as Listeners<[unknown]>, read(node));
    if (changes.length) this.#events.add(this.#listeners, changes);
  }
}
