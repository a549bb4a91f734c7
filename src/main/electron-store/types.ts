// The types of electron-store, and of the options that the adapter adds.
import type { Logger } from '../../core/problems.ts';
import type { Access, Definition, Problem } from '../../shared/types.ts';
import type { RendererOptions } from '../ipc/admission.ts';

/** A JSON Schema for each top-level key. */
export type StoreSchema<T> = { [Key in keyof T]?: object | boolean };

export interface MigrationContext {
  fromVersion: string;
  toVersion: string;
  finalVersion: string;
  versions: string[];
}

export type AccessRules = Readonly<Record<string, Access>>;

/** What a page gives `connectSettings` as its type: the store's values, and the type of its `renderers.access`. */
export type StoreDefinition<T, Rules extends AccessRules = Record<never, never>> = Definition<T, Rules>;

export interface StoreRendererOptions extends RendererOptions {
  /** What pages may do, by dotted path. The default is to read and write the keys of `defaults` and `schema`. */
  access?: AccessRules | undefined;
}

/** `Self` is the type of the store, which migrations are given. */
export interface StoreOptions<T extends object, Self> {
  /** Values for the keys that the file lacks. They take precedence over the schema's defaults. */
  defaults?: Readonly<T> | Entries<T> | undefined;
  schema?: StoreSchema<T> | undefined;
  /** JSON Schema keywords for the whole object, except `properties`. */
  rootSchema?: object | undefined;
  ajvOptions?: object | undefined;
  /** By version or semver range. */
  migrations?: Record<string, (store: Self) => void> | undefined;
  /** The default is `app.getVersion()`. */
  projectVersion?: string | undefined;
  beforeEachMigration?: ((store: Self, context: MigrationContext) => void) | undefined;
  /** The file's name without its extension, and the store's name for pages. The default is "config". */
  name?: string | undefined;
  /** The file's folder. The default is the app's `userData`, where a relative path starts too. */
  cwd?: string | undefined;
  /** The default is "json". */
  fileExtension?: string | undefined;
  encryptionKey?: string | NodeJS.ArrayBufferView | undefined;
  /** The default is "aes-256-cbc". */
  encryptionAlgorithm?: 'aes-256-cbc' | 'aes-256-gcm' | 'aes-256-ctr' | undefined;
  /** The default is 0o666. The umask applies. */
  configFileMode?: number | undefined;
  /** Backs up and clears a file that the schema refuses or the key does not decrypt, instead of throwing. */
  clearInvalidConfig?: boolean | undefined;
  serialize?: ((value: T) => string | Uint8Array) | undefined;
  deserialize?: ((text: string) => T) | undefined;
  /** The default is true. */
  accessPropertiesByDotNotation?: boolean | undefined;
  /** Calls the listeners for changes by other stores and programs too. */
  watch?: boolean | undefined;
  /** Has no effect: reads always come from memory. */
  cache?: boolean | undefined;

  /** Serves the store to the app's pages. Without it, no page is served. */
  renderers?: StoreRendererOptions | false | undefined;
  /** The version of electron-store to follow where 8 and 12 contradict each other. The default is 12. */
  compatibility?: 8 | 12 | undefined;
  /** Called for each problem with the file, such as damage that was repaired or a save that failed. */
  onProblem?: ((problem: Problem) => void) | undefined;
  /** The default is electron-log, with the scope "settings". */
  logger?: Logger | undefined;
}

/** Some top-level keys of `T`, and any dotted keys. */
export type Entries<T> = Partial<T> | (Partial<T> & { [dotted: `${string}.${string}`]: unknown });

/** The type at a dotted key, or `never` if `T` has no such key. Paths are not listed, so a large `T` costs nothing. */
export type ValueAt<T, Key> = [NestedValue<T, Key>] extends [never]
  ? Key extends keyof T
    ? T[Key]
    : never
  : NestedValue<T, Key>;

type NestedValue<T, Key> = Key extends `${infer First}.${infer Rest}`
  ? First extends keyof T
    ? ValueInside<T[First], Rest>
    : never
  : never;

type ValueInside<Parent, Key> =
  NonNullable<Parent> extends readonly unknown[] | string | number | boolean
    ? never
    : [ValueAt<NonNullable<Parent>, Key>] extends [never]
      ? never
      : ValueAt<NonNullable<Parent>, Key> | (Parent extends null | undefined ? undefined : never);

/** Accepts a dotted key only if `T` has it. */
export type KnownKey<T, Key> = Key & ([ValueAt<T, Key>] extends [never] ? never : unknown);

/** Accepts a key only if `T` lacks it, or if it is any `string`. */
export type OtherKey<T, Key> = Key &
  (string extends Key ? unknown : [ValueAt<T, Key>] extends [never] ? unknown : never);

export type ItemOf<List> = NonNullable<List> extends readonly (infer Item)[] ? Item : unknown;

export type Defined<Value> = Exclude<Value, undefined>;
