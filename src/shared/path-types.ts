import type { SettingPath } from './errors.ts';

type Opaque = string | number | boolean | bigint | null | undefined | Date;
type Collection = ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

/** The members of `T` that a path can go into. */
type Branch<T> = T extends Opaque | Collection ? never : T extends object ? T : never;

// Recursive schemas would never end, so paths are typed twelve keys deep.
type Shallower = [never, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];

/** Any number for a list, and its own places for a tuple. */
type IndexOf<T extends readonly unknown[]> = number extends T['length']
  ? number
  : keyof T extends infer Key
    ? Key extends `${infer Index extends number}`
      ? Index
      : never
    : never;

export type DottedPath<T, Depth extends number = 12> = Depth extends 0
  ? never
  : T extends readonly unknown[]
    ? `${IndexOf<T>}` | `${IndexOf<T>}.${DottedPath<Branch<T[number]>, Shallower[Depth]>}`
    : T extends object
      ? {
          [K in keyof T & string]-?: string extends K
            ? string
            : K extends `${string}.${string}`
              ? never
              : K | `${K}.${DottedPath<Branch<T[K]>, Shallower[Depth]>}`;
        }[keyof T & string]
      : never;

type IndexAs<T extends readonly unknown[], Key> = Extract<IndexOf<T> | `${IndexOf<T>}`, Key>;

type ArrayPath<T, Key, Depth extends number = 12> = Depth extends 0
  ? never
  : T extends readonly unknown[]
    ? readonly [IndexAs<T, Key>] | readonly [IndexAs<T, Key>, ...ArrayPath<Branch<T[number]>, Key, Shallower[Depth]>]
    : T extends object
      ? {
          [K in keyof T & string]-?: readonly [K] | readonly [K, ...ArrayPath<Branch<T[K]>, Key, Shallower[Depth]>];
        }[keyof T & string]
      : never;

/** Every path into the values `T`. An index is text here, so that each is a `SettingPath`. */
export type Path<T> = DottedPath<T> | ArrayPath<T, string>;

/** What a call takes: a `Path`, or one with numbers for indexes. */
export type CallPath<T> = Path<T> | ArrayPath<T, string | number>;

/** Marks the paths that `AnyPath` admits beyond `CallPath`. They lead to no value. */
export interface Unchecked {
  readonly '~unchecked'?: true;
}

type Split<P> = P extends `${infer Key}.${infer Rest}` ? [Key, ...Split<Rest>] : P extends string ? [P] : P;

type KeysOf<P> = P extends unknown
  ? '~unchecked' extends keyof P
    ? unknown extends P
      ? Split<P>
      : never
    : Split<P>
  : never;

/** `Missing` stands for what may not be there: a record's entry, or anything inside an absent object. */
type Walk<T, Keys, Missing, MissingItem = Missing> = Keys extends readonly [infer Key, ...infer Rest]
  ? T extends Opaque | Collection
    ? Missing
    : T extends readonly unknown[]
      ? Key extends number | `${number}`
        ? `${Key}` extends keyof T
          ? Walk<T[`${Key}`], Rest, Missing, MissingItem>
          : Walk<T[number], Rest, Missing, MissingItem> | MissingItem
        : Missing
      : Key extends keyof T
        ? Walk<T[Key], Rest, Missing, MissingItem> | (string extends keyof T ? Missing : never)
        : Missing
  : T;

/** `T`, read-only at every depth. */
export type Frozen<T> = T extends Opaque
  ? T
  : T extends ReadonlyMap<infer Key, infer Item>
    ? ReadonlyMap<Frozen<Key>, Frozen<Item>>
    : T extends ReadonlySet<infer Item>
      ? ReadonlySet<Frozen<Item>>
      : T extends readonly (infer Item)[]
        ? Item[] extends T
          ? readonly Frozen<Item>[]
          : { readonly [K in keyof T]: Frozen<T[K]> }
        : T extends object
          ? { readonly [K in keyof T]: Frozen<T[K]> }
          : T;

/** What `get` returns for a path. */
export type ValueAt<T, P> = Frozen<Walk<T, KeysOf<P>, undefined>>;

/** What `update` starts from. It refuses an item that is not there. For a generic path it is still a `ValueAt`. */
export type OldValueAt<T, P> = Exclude<
  ValueAt<T, P>,
  undefined extends Walk<T, KeysOf<P>, undefined, never> ? never : undefined
>;

/** What `set` takes for a path. */
export type NewValueAt<T, P> = Frozen<Walk<T, KeysOf<P>, never>>;

/** `T` without the dotted paths `Paths`. */
export type Without<T, Paths> = [Paths] extends [never]
  ? T
  : { [K in keyof T as K extends Paths ? never : K]: Without<T[K], Below<Paths, K>> };

type Below<Paths, Key> = Paths extends `${Key & string}.${infer Rest}` ? Rest : never;

declare const valueType: unique symbol;

/** A path that is known only at run time, and whose value has the type `Value`. Every call accepts it. */
export type TypedPath<Value> = SettingPath & { readonly [valueType]: Value };
