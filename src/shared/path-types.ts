// The type of the value at a path. It follows that one path key by key, so the schema's size does not add to its cost.
import type { GivenPath, SettingPath } from './errors.ts';
import type { CallPathIf, IsUnspecified, Leaf, Scalar } from './path-list.ts';

declare const valueType: unique symbol;

/** A path that is known only at run time, and whose value has the type `Value`. Every call accepts it. */
export type TypedPath<Value> = SettingPath & { readonly [valueType]: Value };

/** A path's keys: `'a.b'` gives `['a', 'b']`. */
export type Split<P> = P extends `${infer Key}.${infer Rest}` ? [Key, ...Split<Rest>] : P extends string ? [P] : P;

/** The keys of each path in the union `P`. An unspecified `P`, as in `ReturnType<typeof get>`, means every path. */
type KeysOf<T, P, Union = P> =
  P extends TypedPath<unknown> ? P : true extends IsWide<P> ? Split<CallPathIf<IsUnspecified<Union>, T, P>> : Split<P>;

type IsWide<P, Form = GivenPath> = Form extends P ? true : false;

/** `Missing` stands for what may not be there: a record's entry, or anything inside an absent object. */
type Walk<T, Keys, Missing, MissingItem = Missing> = Keys extends readonly [infer Key, ...infer Rest]
  ? T extends Leaf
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
  : Keys extends TypedPath<infer Value>
    ? unknown extends Keys
      ? // biome-ignore lint/suspicious/noExplicitAny: only a path of the type `any` gives it
        any
      : Value
    : T;

/** `T`, read-only at every depth. */
export type Frozen<T> = T extends Scalar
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

/**
 * What `get` returns for the path `P` into the values `T`.
 *
 * @example
 * type FontSize = ValueAt<ValuesOf<typeof definition>, 'editor.fontSize'>; // number
 */
export type ValueAt<T, P> = Frozen<Walk<T, KeysOf<T, P>, undefined>>;

/** What `update` starts from. It refuses an item that is not there. For a generic path it is still a `ValueAt`. */
export type OldValueAt<T, P> = Exclude<
  ValueAt<T, P>,
  undefined extends Walk<T, KeysOf<T, P>, undefined, never> ? never : undefined
>;

/** What `set` takes for a path. */
export type NewValueAt<T, P> = Frozen<Walk<T, KeysOf<T, P>, never>>;

/** `T` without the dotted paths `Paths`. */
export type Without<T, Paths> = [Paths] extends [never]
  ? T
  : { [K in keyof T as K extends Paths ? never : K]: Without<T[K], Below<Paths, K>> };

type Below<Paths, Key> = Paths extends `${Key & string}.${infer Rest}` ? Rest : never;
