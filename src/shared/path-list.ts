// Unions of every path in a schema. They cost the compiler work for each setting, so no call's signature names one:
// they are worked out only for an app that names `Path`, for an editor's completions, and for `Parameters<…>`.
import type { GivenPath, SettingPath } from './errors.ts';
import type { Lazy, Whole } from './type-hints.ts';

/** A value that no path goes into. */
export type Leaf = Scalar | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;
export type Scalar = string | number | boolean | bigint | null | undefined | Date;

/** The members of the union `T` that a path can go into. */
export type Branch<T> = T extends Leaf ? never : T extends object ? T : never;

/** Any number for a list, and its own indexes for a tuple. */
export type IndexOf<T extends readonly unknown[]> = number extends T['length']
  ? number
  : keyof T extends infer Key
    ? Key extends `${infer Index extends number}`
      ? Index
      : never
    : never;

/** Whether `T` is one of the types that hold it, as a tree's node is. */
export type IsRecursive<T, Ancestors> = Ancestors extends [infer First, ...infer Rest]
  ? IsSame<T, First> extends true
    ? true
    : IsRecursive<T, Rest>
  : false;

/** Stricter than `extends` both ways, which holds for any two types whose keys are all optional. */
type IsSame<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

type MaxDepth = 12;

/** Every dotted path into `T`. Where a type recurs, or keys are free as in a record, any text may follow. */
export type DottedPath<T, Ancestors extends unknown[] = []> = Ancestors['length'] extends MaxDepth
  ? never
  : IsRecursive<T, Ancestors> extends true
    ? string
    : DottedPathByKey<T, [...Ancestors, T]>;

type DottedPathByKey<T, Ancestors extends unknown[]> = T extends readonly unknown[]
  ? `${IndexOf<T>}` | `${IndexOf<T>}.${DottedPath<Branch<T[number]>, Ancestors>}`
  : T extends object
    ? {
        [K in keyof T & string]-?: string extends K
          ? string
          : K extends `${string}.${string}`
            ? never
            : K | `${K}.${DottedPath<Branch<T[K]>, Ancestors>}`;
      }[keyof T & string]
    : never;

/** Every path into `T` as an array. `Index` says how an index is written: as `string`, or also as `number`. */
type ArrayPath<T, Index, Ancestors extends unknown[] = []> = Ancestors['length'] extends MaxDepth
  ? never
  : IsRecursive<T, Ancestors> extends true
    ? readonly [string, ...string[]] | readonly [Index, ...Index[]]
    : ArrayPathByKey<T, Index, [...Ancestors, T]>;

type ArrayPathByKey<T, Index, Ancestors extends unknown[]> = T extends readonly unknown[]
  ? readonly [IndexAs<T, Index>] | readonly [IndexAs<T, Index>, ...ArrayPath<Branch<T[number]>, Index, Ancestors>]
  : T extends object
    ? {
        [K in keyof T & string]-?: readonly [K] | readonly [K, ...ArrayPath<Branch<T[K]>, Index, Ancestors>];
      }[keyof T & string]
    : never;

type IndexAs<T extends readonly unknown[], Index> = Extract<IndexOf<T> | `${IndexOf<T>}`, Index>;

/**
 * Every path into the values `T`, dotted or as an array. An index is text here, so that each is a `SettingPath`.
 *
 * @example
 * const shown: Path<ValuesOf<typeof definition>>[] = ['theme', 'editor.fontSize'];
 */
export type Path<T> = Whole<T, Lazy<DottedPath<T> | ArrayPath<T, string>, SettingPath>>;

/** Every path that a call takes: a `Path`, or one with numbers for indexes. */
type CallPath<T> = Path<T> | Lazy<ArrayPath<T, string | number>, GivenPath>;

/** Whether a call's `P` stands for no path in particular, as in `Parameters<…>` and while an editor completes it. */
export type IsUnspecified<P> = unknown extends P ? false : GivenPath extends P ? true : false;

/** `CallPath<T>` if `Condition` is true, else `Otherwise`. A property's type is not worked out until it is read. */
export type CallPathIf<Condition, T, Otherwise = never> = (
  Condition extends true
    ? { paths: CallPath<T> }
    : { paths: Otherwise }
) extends { paths: infer Paths extends GivenPath }
  ? Paths
  : never;
