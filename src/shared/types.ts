import type { SettingPath } from './errors.ts';
import type {
  AnyPath,
  BatchArgument,
  GenericValue,
  OptionalPathArgument,
  PathArgument,
  SetBatchArgument,
} from './path-arguments.ts';
import type { Frozen, NewValueAt, OldValueAt, ValueAt, Without } from './path-types.ts';

/** The layers, lowest first. */
export const SOURCES = ['default', 'system', 'user', 'override', 'policy'] as const;
export type Source = (typeof SOURCES)[number];

/** What pages may do with a setting or group. */
export type Access = 'read-write' | 'read-only' | 'main-only';

/** The result of `defineSettings`. */
export interface Definition<Values = unknown, Rules = unknown> {
  /** For the compiler only: absent at run time. */
  readonly '~types': { values: Values; access: Rules };
}

export type ProblemCode =
  | 'invalid-value'
  | 'unknown-key'
  | 'duplicate-key'
  | 'encoding-guessed'
  | 'file-damaged'
  | 'file-broken'
  | 'file-unreadable'
  | 'file-encrypted'
  | 'too-large'
  | 'write-failed'
  | 'newer-file'
  | 'migration-failed'
  | 'migration-skipped';

/** Something that a person should know about, though the app carries on. */
export interface Problem {
  readonly code: ProblemCode;
  /** The cause and the remedy. */
  readonly message: string;
  readonly path?: SettingPath;
  readonly file?: string;
  /** From 1, as is `column`. */
  readonly line?: number;
  readonly column?: number;
}

export interface Change {
  readonly path: SettingPath;
  readonly value: unknown;
  readonly previous: unknown;
  readonly source: Source;
}

export interface Inspection<Value> {
  readonly value: Value;
  readonly defaultValue: Value;
  /** The layer that gives the value. For a group, the highest that gives any of it. */
  readonly source: Source;
  /** Whether that layer is the policy. */
  readonly locked: boolean;
}

export type Unsubscribe = () => void;

/**
 * The calls that main and pages share. `Done` is what a write returns, and `All` includes what is main-only.
 * An editor's hover would print an interface's type arguments, which are the whole schema, so this is a type alias.
 */
export type SettingsApi<Readable, Writable, Done, All = Readable> = {
  /**
   * Returns all the settings, as one read-only object.
   *
   * @example
   * const { theme, editor } = settings.get();
   */
  get(): Frozen<Readable>;
  /**
   * Returns the read-only value of a setting, a group, a record's entry or a list's item.
   *
   * @example
   * settings.get('editor.fontSize');
   * settings.get(['zoomBySite', 'example.com']) ?? 1;
   */
  get<const P extends AnyPath>(path: PathArgument<P, Readable, Readable, All>): ValueAt<Readable, P>;
  /**
   * Returns whether the path has a value, which a record's entry, a list's item or an optional setting may not.
   *
   * @example
   * settings.has(['zoomBySite', 'example.com']);
   */
  has<const P extends AnyPath>(path: PathArgument<P, Readable, Readable, All>): boolean;
  /**
   * Sets one path, or several at once.
   *
   * @example
   * settings.set('theme', 'dark');
   * settings.set({ theme: 'dark', 'editor.fontSize': 16 });
   */
  set: SetOverloads<Readable, Writable, Done, All>['set'];
  /**
   * Sets what `change` makes of the current value. In a page `change` may run more than once, so keep it pure.
   *
   * @example
   * settings.update('editor.fontSize', (size) => size + 2);
   */
  update<const P extends AnyPath>(
    path: PathArgument<P, Writable, Readable, All>,
    change: (value: OldValueAt<Readable, P>) => NewValueAt<Writable, P> | GenericValue<Writable, P>,
  ): Done;
  /**
   * Removes the user's value at `path`, or all of the user's values, so that the defaults apply again.
   *
   * @example
   * settings.reset('editor.fontSize');
   */
  reset<const P extends AnyPath>(path?: OptionalPathArgument<P, Writable, Readable, All>): Done;
  /**
   * Calls `listener` after each write, with the settings that it changed. Returns the function that unsubscribes.
   *
   * @example
   * const stop = settings.subscribe((changes) => console.log(changes.map(({ path }) => path)));
   */
  subscribe(listener: (changes: readonly Change[]) => void): Unsubscribe;
  /**
   * Calls `listener` when the value at `path` changes. Returns the function that unsubscribes.
   *
   * @example
   * const stop = settings.subscribe('theme', (theme, previous) => console.log(previous, theme));
   */
  subscribe<const P extends AnyPath>(
    path: PathArgument<P, Readable, Readable, All>,
    listener: (value: ValueAt<Readable, P>, previous: ValueAt<Readable, P>) => void,
  ): Unsubscribe;
  /**
   * Returns the value at `path`, its default, the layer that gives it, and whether a policy locks it.
   *
   * @example
   * const { value, defaultValue, source, locked } = settings.inspect('theme');
   */
  inspect<const P extends AnyPath>(path: PathArgument<P, Readable, Readable, All>): Inspection<ValueAt<Readable, P>>;
  /**
   * Resolves once everything accepted so far is on disk, or rejects with `write-failed`.
   *
   * @example
   * await settings.flush();
   */
  flush(): Promise<void>;
  /** The settings marked `restart` whose value differs from the one that this run started with. */
  readonly awaitingRestart: readonly SettingPath[];
  /** What is wrong now. A problem leaves the list when it is fixed. */
  readonly problems: readonly Problem[];
  /**
   * Calls `listener` with each new problem. Those found at start are in `problems` already.
   *
   * @example
   * const stop = settings.onProblem(({ message }) => console.warn(message));
   */
  onProblem(listener: (problem: Problem) => void): Unsubscribe;
  /**
   * Ends this object's subscriptions and refuses its later writes. Main's store first saves, and releases its files.
   *
   * @example
   * settings.dispose();
   */
  dispose(): void;
};

// Declared twice, since the compiler tries a later declaration's overloads first. A call then meets the one for unions
// last, while `Parameters<typeof settings.set>` still reads `set(path, value)` as the last in the list.
// biome-ignore lint/correctness/noUnusedVariables: both declarations must have the same type parameters
interface SetOverloads<Readable, Writable, Done, All> {
  // A union can be called only through an overload that is the same in each member, so this one reads the definition
  // from `this`. Elsewhere it asks for three arguments, which keeps it out of the errors of the other two.
  /**
   * Sets several dotted paths as one change, in code that is given either main's settings or a page's.
   *
   * @example
   * await settings.set({ theme: 'dark', 'editor.fontSize': 16 });
   */
  set<Self, Given>(
    this: Self,
    values: PageBatch<PageDefinitionIn<Self>, Given>,
    ...none: IsUnion<Self> extends true ? [] : [never, never]
  ): void | Promise<void>;
}
interface SetOverloads<Readable, Writable, Done, All> {
  /**
   * Sets several dotted paths as one change. If one value is refused, none is set.
   *
   * @example
   * settings.set({ theme: 'dark', 'editor.fontSize': 16 });
   */
  set<Given>(values: SetBatchArgument<Given, Writable, Readable, All>): Done;
  /**
   * Sets the value at `path`. If the schema refuses it, main throws and a page's promise rejects.
   *
   * @example
   * settings.set('editor.fontSize', 16);
   * settings.set(['zoomBySite', 'example.com'], 1.25);
   */
  set<const P extends AnyPath>(
    path: PathArgument<P, Writable, Readable, All>,
    value: NewValueAt<Writable, P> | GenericValue<Writable, P>,
  ): Done;
}

type PageBatch<D extends Definition, Given> = BatchArgument<Given, PageWritable<D>, PageReadable<D>, ValuesOf<D>>;
type PageDefinitionIn<Self> = Self extends { '~definition'?: infer D extends Definition } ? D : never;
type IsUnion<T, Union = T> = T extends unknown ? ([Union] extends [T] ? false : true) : never;

/**
 * The type of a definition's values.
 *
 * @example
 * type Values = ValuesOf<typeof definition>;
 */
export type ValuesOf<D extends Definition> = D['~types']['values'];

type PathsWith<Rules, Level> = { [P in keyof Rules]: Rules[P] extends Level ? P : never }[keyof Rules];

/** The values that a page may read. */
export type PageReadable<D extends Definition> = Without<ValuesOf<D>, PathsWith<D['~types']['access'], 'main-only'>>;

/** The values that a page may write. */
export type PageWritable<D extends Definition> = Without<
  ValuesOf<D>,
  PathsWith<D['~types']['access'], 'main-only' | 'read-only'>
>;

/** The settings as a page has them. */
export interface PageSettings<D extends Definition>
  extends SettingsApi<PageReadable<D>, PageWritable<D>, Promise<void>, ValuesOf<D>> {
  /** For the compiler only: absent at run time. */
  readonly '~definition'?: D;
}

/** A plugin's namespace as main has it. Its paths start at that namespace. */
export interface PluginSettings<D extends Definition> extends SettingsApi<ValuesOf<D>, ValuesOf<D>, void> {}

export interface Extensible {
  /**
   * Gives a plugin its own namespace, at a new key in a group that is `extensible`.
   *
   * @example
   * const clock = settings.extend('plugins.clock', clockDefinition);
   */
  extend<P extends Definition>(path: SettingPath, definition: P): PluginSettings<P>;
}

/** The same calls with unchecked paths, for the library's own use. */
export interface UntypedSettings<Done> {
  get(path?: SettingPath): unknown;
  has(path: SettingPath): boolean;
  readonly awaitingRestart: readonly SettingPath[];
  set(pathOrValues: SettingPath | object, value?: unknown): Done;
  update(path: SettingPath, change: (value: unknown) => unknown): Done;
  reset(path?: SettingPath): Done;
  subscribe(path: SettingPath, listener: (value: unknown, previous: unknown) => void): Unsubscribe;
  subscribe(listener: (changes: readonly Change[]) => void): Unsubscribe;
  inspect(path: SettingPath): Inspection<unknown>;
  flush(): Promise<void>;
  readonly problems: readonly Problem[];
  onProblem(listener: (problem: Problem) => void): Unsubscribe;
  dispose(): void;
}
