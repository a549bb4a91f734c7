// The right paths that are close to a wrong one. Each type takes a `NotFound`, and looks only where it went wrong.
import type { Branch } from './path-list.ts';
import type { NotFound } from './path-lookup.ts';

/** The paths that a half-typed last key could become. They let an editor complete inside list items and trees. */
export type Completions<Failure> =
  Failure extends NotFound<infer Parent, infer Before extends unknown[], infer Key extends string, []>
    ? string extends Key
      ? never
      : Join<[...Before, Extract<KeysIn<Parent>, `${Key}${string}`>]>
    : never;

/** The path with its wrong key replaced by the most similar right one, or `never` if none is similar. */
export type NearestPath<Failure> =
  Failure extends NotFound<
    infer Parent,
    infer Before extends unknown[],
    infer Key extends string,
    infer After extends unknown[]
  >
    ? Join<[...Before, OneOf<NearestKeys<Parent, Key>>, ...After]>
    : never;

/** In order: the wrong case, a group left out, letters left out, one wrong letter, two wrong or swapped letters. */
type NearestKeys<Parent, Key extends string> = FirstNonEmpty<
  [
    Matching<KeysIn<Parent>, Lowercase<Key>>,
    InChildGroups<Parent, Key>,
    Matching<KeysIn<Parent>, WithWildcard<Lowercase<Key>, []>>,
    Matching<KeysIn<Parent>, WithWildcard<Lowercase<Key>, [1]>>,
    Matching<KeysIn<Parent>, WithWildcard<Lowercase<Key>, [1, 1]>>,
  ]
>;

/** The named keys that a dotted path can hold. */
type KeysIn<T> = T extends readonly unknown[]
  ? never
  : string extends keyof T
    ? never
    : Exclude<keyof T & string, `${string}.${string}`>;

type Matching<Keys, Pattern> = Keys extends string ? (Lowercase<Keys> extends Pattern ? Keys : never) : never;

/** `'fontSize'` gives `'editor.fontSize'`. */
type InChildGroups<Parent, Key extends string, Group = KeysIn<Parent>> = Group extends keyof Parent & string
  ? Key extends KeysIn<Branch<Parent[Group]>>
    ? `${Group}.${Key}`
    : never
  : never;

/** Each way to put a wildcard in place of as many letters as `Count` has items: `*rap`, `w*ap`, `wr*p`, `wra*`. */
type WithWildcard<Text extends string, Count, Head extends string = ''> =
  | Wildcard<Head, SkipLetters<Text, Count>>
  | (Text extends `${infer Letter}${infer Rest}` ? WithWildcard<Rest, Count, `${Head}${Letter}`> : never);

/** A pattern of fewer than two letters would match keys that are not similar at all. */
type Wildcard<Head extends string, Tail extends string> =
  SkipLetters<`${Head}${Tail}`, [1]> extends '' ? never : `${Head}${string}${Tail}`;

type SkipLetters<Text extends string, Count> = Count extends [unknown, ...infer Fewer]
  ? Text extends `${infer _Letter}${infer Rest}`
    ? SkipLetters<Rest, Fewer>
    : ''
  : Text;

type Join<Keys> = Keys extends [infer Key extends string | number, ...infer Rest]
  ? Rest extends []
    ? `${Key}`
    : `${Key}.${Join<Rest>}`
  : never;

type FirstNonEmpty<Unions> = Unions extends [infer First, ...infer Rest]
  ? [First] extends [never]
    ? FirstNonEmpty<Rest>
    : First
  : never;

/** One member of a union. Each member becomes an overload, and the compiler infers from the last overload. */
type OneOf<Union> = (Union extends unknown ? (overload: () => Union) => void : never) extends (
  overloads: infer Overloads,
) => void
  ? Overloads extends () => infer Last
    ? Last
    : never
  : never;
