import type { SettingPath } from './errors.ts';
import type { AnyPath, BatchArgument, PathArgument } from './path-arguments.ts';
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

/** The calls that main and pages share. `Done` is what a write returns. `All` includes what is main-only. */
export interface SettingsApi<Readable, Writable, Done, All = Readable> {
  get(): Frozen<Readable>;
  get<const P extends AnyPath<Readable>>(path: PathArgument<P, Readable, Readable, All>): ValueAt<Readable, P>;
  /** Whether the path has a value, which a record's entry, an item or an optional setting may not. */
  has<const P extends AnyPath<Readable>>(path: PathArgument<P, Readable, Readable, All>): boolean;
  /** Sets several paths, all or nothing. */
  set<Given>(values: BatchArgument<Given, Writable, Readable, All>): Done;
  set<const P extends AnyPath<Writable>>(
    path: PathArgument<P, Writable, Readable, All>,
    value: NewValueAt<Writable, P>,
  ): Done;
  /** Sets what `change` makes of the current value. In a page it may run more than once, so keep it pure. */
  update<const P extends AnyPath<Writable>>(
    path: PathArgument<P, Writable, Readable, All>,
    change: (value: OldValueAt<Readable, P>) => NewValueAt<Writable, P>,
  ): Done;
  /** Removes the user's value at `path`, or all of them. */
  reset<const P extends AnyPath<Writable>>(path?: PathArgument<P, Writable, Readable, All>): Done;
  subscribe(listener: (changes: readonly Change[]) => void): Unsubscribe;
  subscribe<const P extends AnyPath<Readable>>(
    path: PathArgument<P, Readable, Readable, All>,
    listener: (value: ValueAt<Readable, P>, previous: ValueAt<Readable, P>) => void,
  ): Unsubscribe;
  inspect<const P extends AnyPath<Readable>>(
    path: PathArgument<P, Readable, Readable, All>,
  ): Inspection<ValueAt<Readable, P>>;
  /** Resolves once everything accepted so far is on disk. */
  flush(): Promise<void>;
  /** The settings marked `restart` whose value differs from the one that this run started with. */
  readonly awaitingRestart: readonly SettingPath[];
  /** What is wrong now. A problem leaves the list when it is mended. */
  readonly problems: readonly Problem[];
  /** Calls `listener` with each new problem. */
  onProblem(listener: (problem: Problem) => void): Unsubscribe;
  dispose(): void;
}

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

/** A plugin's part of the settings as main has it. Its paths start at that part. */
export interface PluginSettings<D extends Definition> extends SettingsApi<ValuesOf<D>, ValuesOf<D>, void> {}

export interface Extensible {
  /** Gives a plugin its own part of the settings, at a new key in a group that is `extensible`. */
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
