// electron-store's API on this library's storage.
import util from 'node:util';
import type { Unsubscribe } from '../../shared/types.ts';
import type { PlainObject } from '../../shared/values.ts';
import { electron } from '../electron.ts';
import { requireElectronStore } from '../lazy.ts';
import { Contents, type Migrating } from './contents.ts';
import { StoreEvents } from './events.ts';
import StoreInPage from './in-page.ts';
import { copy, deleteAt, getAt, type Parts, parseKey, RECORD_KEY, setAt } from './keys.ts';
import { assertMigrations } from './migrations.ts';
import { type CheckedOptions, checkOptions } from './options.ts';
import { servePages } from './pages.ts';
import { assertCallback, assertNotRecord, assertStorable } from './refusals.ts';
import type {
  AccessRules,
  Defined,
  Entries,
  ItemOf,
  KnownKey,
  OtherKey,
  StoreDefinition,
  StoreOptions,
  StoreSchema,
  ValueAt,
} from './types.ts';

type Listener<Value> = (newValue?: Value, oldValue?: Value) => void;

/** A store has no `close`, so one that the app has let go of releases its file when it is collected. */
const unusedStores = new FinalizationRegistry<Contents>((contents) => contents.release());

class Store<T extends object = Record<string, unknown>> implements Iterable<[keyof T, T[keyof T]]> {
  /** For `require('electron-settings-service/electron-store').default`, as code for version 12 reads it. */
  static readonly default = Store;

  /** The absolute path of the file. */
  readonly path: string;
  /** Emits "change" after each write of this store and, with `watch`, after a change from elsewhere. */
  readonly events: StoreEvents = new StoreEvents();

  readonly #options: CheckedOptions;
  readonly #contents: Contents;
  readonly #stops: Unsubscribe[] = [];

  /** Answers pages that have Node and still use electron-store itself. Pages that use `connectSettings` do not need it. */
  static initRenderer(): void {
    requireElectronStore().initRenderer();
  }

  constructor(options?: Store.Options<T>) {
    // A page that has Node loads this file. The stand-in for bundled pages throws the error that explains it.
    if (process.type === 'renderer') new StoreInPage(options);
    const given = options ?? {};
    this.#options = checkOptions(given as StoreOptions<PlainObject, never>);
    this.path = this.#options.file;
    const migrating = this.#migrating(given);
    this.#contents = new Contents(this.#options, this.events);
    try {
      this.#contents.start(migrating);
      this.#listen(given);
    } catch (error) {
      this._closeWatcher();
      throw error;
    }
    if (this.#stops.length === 0) unusedStores.register(this, this.#contents);
  }

  /** Returns a copy of the value, or `fallback` if there is none. */
  get<Key extends keyof T>(key: Key): T[Key];
  get<Key extends keyof T>(key: Key, fallback: Defined<T[Key]> | Required<T>[Key]): Defined<T[Key]>;
  get<Key extends string>(key: KnownKey<T, Key>): ValueAt<T, Key>;
  get<Key extends string>(key: KnownKey<T, Key>, fallback: Defined<ValueAt<T, Key>>): Defined<ValueAt<T, Key>>;
  get<Key extends string, Value = unknown>(key: OtherKey<T, Key>, fallback?: Value): Value;
  get(key: unknown, fallback?: unknown): unknown {
    // Version 8 gives everything for no key.
    if (key === undefined) return this.store;
    const value = this.#lookUp(key);
    return value === undefined ? fallback : copy(value);
  }

  has<Key extends keyof T>(key: Key | (string & {})): boolean {
    return this.#lookUp(key) !== undefined;
  }

  /** Sets one key or several, all or nothing. The file is saved before it returns. */
  set<Key extends keyof T>(key: Key, value?: T[Key]): void;
  set<Key extends string>(key: KnownKey<T, Key>, value: ValueAt<T, Key>): void;
  set<Key extends string>(key: OtherKey<T, Key>, value: unknown): void;
  set(entries: Entries<T>): void;
  set(target: unknown, value?: unknown): void {
    if (target === null || (typeof target !== 'string' && typeof target !== 'object')) {
      const type = target === null ? 'null' : typeof target;
      throw new TypeError(`Expected \`key\` to be of type \`string\` or \`object\`, got ${type}`);
    }
    if (typeof target === 'string' && value === undefined) throw new TypeError('Use `delete()` to clear values');
    const given: [string, unknown][] = typeof target === 'string' ? [[target, value]] : Object.entries(target);
    this.#contents.change((values) => {
      const entries = given.map(([key, value]) => ({ key, value, parts: this.#writableParts(key, values) }));
      for (const { key, value } of entries) assertStorable(key, value, this.#options);
      // Shortest key first, so that "a.b" goes into "a" and is not replaced by it.
      if (!this.#options.isVersion8) entries.sort((one, other) => one.parts.length - other.parts.length);
      for (const { key, value, parts } of entries) setAt(values, parts, copy(value), key);
    });
  }

  /** Adds an item to an array, which is created if the key has no value. */
  appendToArray<Key extends keyof T>(key: Key, item: ItemOf<T[Key]>): void;
  appendToArray<Key extends string>(key: KnownKey<T, Key>, item: ItemOf<ValueAt<T, Key>>): void;
  appendToArray(key: string, item: unknown): void {
    assertStorable(key, item, this.#options);
    this.#contents.change((values) => {
      const parts = this.#writableParts(key, values);
      const stored = getAt(values, parts);
      const list = stored === undefined ? [] : stored;
      if (!Array.isArray(list)) throw new TypeError(`The key \`${key}\` is already set to a non-array value`);
      setAt(values, parts, [...list, copy(item)], key);
    });
  }

  /** Sets each key to its default. A key that has no default keeps its value. */
  reset<Key extends keyof T>(...keys: Key[]): void;
  reset<Key extends string>(...keys: KnownKey<T, Key>[]): void;
  reset(...keys: string[]): void {
    const defaults = keys.map((key) => this.#contents.defaults.at(parseKey(key, this.#options.keySyntax)));
    for (const [index, key] of keys.entries()) {
      if (defaults[index] !== undefined) this.set<string>(key, defaults[index]);
    }
  }

  delete<Key extends keyof T>(key: Key): void;
  delete<Key extends string>(key: KnownKey<T, Key>): void;
  delete(key: string): void {
    this.#contents.change((values) => deleteAt(values, this.#writableParts(key, values)));
  }

  /** Deletes every key, and writes the defaults. */
  clear(): void {
    this.#contents.replace({}, true);
  }

  onDidChange<Key extends keyof T>(key: Key, callback: Listener<T[Key]>): Unsubscribe;
  onDidChange<Key extends string>(key: KnownKey<T, Key>, callback: Listener<ValueAt<T, Key>>): Unsubscribe;
  onDidChange(key: string, callback: Listener<never>): Unsubscribe {
    if (typeof key !== 'string') throw new TypeError(`Expected \`key\` to be of type \`string\`, got ${typeof key}`);
    return this.#onChangeOf(() => this.get<string>(key), callback);
  }

  onDidAnyChange(callback: (newValue: Readonly<T>, oldValue?: Readonly<T>) => void): Unsubscribe {
    return this.#onChangeOf(() => this.store, callback);
  }

  /** The number of top-level keys. */
  get size(): number {
    return Object.values(this.#contents.read()).filter((value) => value !== undefined).length;
  }

  /** A copy of all values. Assigning to it replaces them all. */
  get store(): T {
    return Object.setPrototypeOf(copy(this.#contents.read()), null);
  }

  set store(value: T) {
    const usesToJson = !this.#options.serialize && typeof (value as PlainObject | undefined)?.toJSON === 'function';
    const values: unknown = usesToJson ? JSON.parse(JSON.stringify(value)) : value;
    this.#contents.replace(typeof values === 'object' && !Array.isArray(values) ? { ...values } : {});
  }

  *[Symbol.iterator](): IterableIterator<[keyof T, T[keyof T]]> {
    for (const entry of Object.entries(this.store)) if (entry[1] !== undefined) yield entry as [keyof T, T[keyof T]];
  }

  /** Opens the file in the user's editor. */
  async openInEditor(): Promise<void> {
    const failure = await electron.shell.openPath(this.path);
    if (failure) throw new Error(failure);
  }

  /** Stops watching the file and serving pages. It is meant for tests, and the name is electron-store's. */
  _closeWatcher(): void {
    for (const stop of this.#stops.splice(0)) stop();
    this.#contents.release();
  }

  #lookUp(key: unknown): unknown {
    const values = this.#contents.read();
    const parts = parseKey(key, this.#options.keySyntax, values);
    // Apps on version 8 read the record to learn which version ran last.
    if (this.#options.isVersion8 && parts[0] === RECORD_KEY) return getAt(this.#contents.file.document.data, parts);
    return getAt(values, parts);
  }

  #writableParts(key: unknown, values: PlainObject): Parts {
    const parts = parseKey(key, this.#options.keySyntax, values);
    assertNotRecord(parts);
    return parts;
  }

  #migrating({ migrations, beforeEachMigration }: Store.Options<T>): Migrating | undefined {
    if (migrations === undefined || migrations === null) return undefined;
    const target = this.#options.projectVersion;
    assertMigrations(migrations, target);
    return {
      keys: Object.keys(migrations),
      target,
      run: ({ key, context }) => {
        beforeEachMigration?.(this, context);
        migrations[key]?.(this);
      },
    };
  }

  #listen({ watch, onProblem, renderers }: Store.Options<T>): void {
    const contents = this.#contents;
    const { observers, problems } = contents.file;
    if (watch) {
      if (!contents.file.exists) contents.replace({});
      const observer = (author?: object): void => void (author !== contents && this.events.emit('change'));
      observers.add(observer);
      this.#stops.push(() => observers.delete(observer));
    }
    if (renderers) this.#stops.push(servePages(contents, this.#options, renderers));
    if (onProblem) {
      this.#stops.push(problems.listen(onProblem));
      // These were found while opening. The listener may use the store, so it is called once the constructor has returned.
      for (const problem of problems.all) process.nextTick(onProblem, problem);
    }
  }

  #onChangeOf<Value>(read: () => unknown, callback: (newValue: Value, oldValue: Value) => void): Unsubscribe {
    assertCallback(callback);
    const tryToRead = (): { value: Value } | undefined => {
      try {
        return { value: read() as Value };
      } catch {
        // A hand edit has broken the schema. A watcher has no caller to throw to, and `get` will report it.
        return undefined;
      }
    };
    let last = tryToRead()?.value as Value;
    const onChange = (): void => {
      const current = tryToRead();
      if (!current || util.isDeepStrictEqual(current.value, last)) return;
      const oldValue = last;
      last = current.value;
      callback.call(this, current.value, oldValue);
    };
    // In version 8, an error in a listener reaches the caller of `set`. In 12 it is an uncaught exception.
    if (this.#options.isVersion8) this.events.on('change', onChange);
    else this.events.addEventListener('change', onChange);
    return () => this.events.off('change', onChange).removeEventListener('change', onChange);
  }
}

/** The types as code for version 8 names them, and as CommonJS code imports them. */
declare namespace Store {
  type Options<T extends object> = StoreOptions<T, Store<T>>;
  type Schema<T> = StoreSchema<T>;
  type PageDefinition<T, Rules extends AccessRules = Record<never, never>> = StoreDefinition<T, Rules>;
}

export default Store;
