// The model: the user's values as a plain object, one for the main file and one for each side file.
import { definitionOf, HOTKEYS, LABELS } from './releases.ts';

const SCALARS = ['label', 'extra', 'font', 'size'];
const COLLECTIONS = ['keys', 'servers', 'items'];
const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export class Expected {
  release = 0;
  hasExtra = true;
  /** Undefined until there is a file. */
  mainRelease;
  main = {};
  /** By release: `{ values, split }`. `split` is what they were when the app began to work there. */
  sides = [];
  /** The values as the file in use has them, and the settings that the app has replaced whole since. */
  saved = {};
  replaced = new Set();
  hasFile = false;
  isDiskFailing = false;
  isBroken = false;

  get definition() {
    return definitionOf(this);
  }

  get isAside() {
    return this.mainRelease > this.release;
  }

  get values() {
    return this.isAside ? this.sides[this.release].values : this.main;
  }

  /** What `get()` must give. */
  get shown() {
    const { label = '', extra = '', font = '', size = 0, keys = {}, servers = {}, items = [] } = this.values;
    const server = ([name, { host = '', port = 22 }]) => [name, { host, port: numberOr(port, 22) }];
    return {
      [LABELS[this.release]]: label,
      ...(this.hasExtra && { extra }),
      editor: { font, size: numberOr(size, 0) },
      keys: Object.fromEntries(this.hotkeys.map((key) => [key, keys[key] ?? ''])),
      servers: Object.fromEntries(Object.entries(servers).map(server)),
      items,
    };
  }

  get hotkeys() {
    return HOTKEYS.slice(0, this.hasExtra ? 3 : 2);
  }

  didSave(hasFile) {
    this.hasFile = hasFile;
    if (hasFile) this.mainRelease ??= this.release;
    this.saved = structuredClone(this.values);
    this.replaced.clear();
  }

  /** A person has changed `saved` into `typed`. What the app has not saved yet lies over that. */
  didType(typed) {
    const merged = structuredClone(typed);
    carry({ split: this.saved, values: this.values }, merged);
    for (const key of [...SCALARS, ...COLLECTIONS]) if (!this.replaced.has(key)) this.values[key] = merged[key];
    this.saved = typed;
  }

  /** Where two changes of one list meet, any order of its items will do. */
  acceptOrder(items) {
    const indexOf = ({ id }) => items.findIndex((item) => item.id === id);
    this.values.items &&= this.values.items.toSorted((one, other) => indexOf(one) - indexOf(other));
  }

  /** The app starts as another release, or the same. */
  start(release, hasExtra, writtenAt) {
    this.release = release;
    this.hasExtra = hasExtra;
    // A side file is not made while it has nothing to hold.
    for (const [at, time] of writtenAt.entries()) if (time === undefined) delete this.sides[at];
    if (this.mainRelease < release) {
      this.sides[this.mainRelease] = { values: structuredClone(this.main) };
      this.mainRelease = release;
    }
    const timeOf = (side) => writtenAt[this.sides.indexOf(side)];
    const others = this.sides
      .filter((side, at) => side.split && (this.isAside ? at < release : at <= release))
      .sort((one, other) => timeOf(one) - timeOf(other));
    if (this.isAside) {
      this.sides[release] ??= { values: structuredClone(others.at(-1)?.split) ?? this.#usable() };
      this.sides[release].split ??= structuredClone(this.sides[release].values);
    }
    for (const side of others) {
      if (this.isAside) leaveOut(side, this.sides[release].split);
      carry(side, this.values);
      side.split = undefined;
    }
  }

  /** Of a newer main file. Its label has a name that this release does not know. */
  #usable() {
    const { extra, font, size, keys, servers, items } = structuredClone(this.main);
    const server = ([name, { host, port }]) => [name, { host, port: numberOr(port) }];
    return {
      extra: this.hasExtra ? extra : undefined,
      font,
      size: numberOr(size),
      keys: keys && Object.fromEntries(this.hotkeys.map((key) => [key, keys[key]])),
      servers: servers && Object.fromEntries(Object.entries(servers).map(server)),
      items,
    };
  }
}

function carry({ split, values }, target) {
  for (const key of SCALARS) if (split[key] !== values[key]) target[key] = values[key];
  for (const key of COLLECTIONS.filter((name) => !same(split[name], values[name]))) {
    if (values[key] === undefined) target[key] = undefined;
    else if (key !== 'items') target[key] = carryEntries(split[key] ?? {}, values[key], target[key] ?? {});
    else target.items = Object.values(carryEntries(...[split, values, target].map(({ items }) => byId(items))));
  }
}

function carryEntries(before, after, target) {
  const result = { ...target };
  for (const key of Object.keys({ ...before, ...after }).filter((name) => !same(before[name], after[name]))) {
    const isInside = [after, target].every((side) => typeof side[key] === 'object');
    if (after[key] === undefined) delete result[key];
    else
      result[key] = isInside ? carryEntries(before[key] ?? {}, after[key], target[key]) : structuredClone(after[key]);
  }
  return result;
}

function leaveOut({ split, values }, ownSplit) {
  for (const key of [...SCALARS, ...COLLECTIONS]) if (same(ownSplit[key], values[key])) ownSplit[key] = split[key];
}

function numberOr(value, otherwise) {
  return typeof value === 'number' ? value : otherwise;
}

function byId(items = []) {
  return Object.fromEntries(items.map((item) => [item.id, item]));
}
