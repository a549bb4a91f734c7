// Whether a path exists. The lookup follows the path key by key, so the schema's size does not add to its cost.
import type { Branch, IndexOf, IsRecursive } from './path-list.ts';
import type { Split, TypedPath } from './path-types.ts';

export interface Found {
  outcome: 'found';
}

/** The path went wrong at `Key`, which `Parent` does not have. `Before` and `After` are its other keys. */
export interface NotFound<Parent, Before, Key, After> {
  outcome: 'not found';
  parent: Parent;
  before: Before;
  key: Key;
  after: After;
}

/** Whether each path in the union `P` leads into `T`. A path of the type `any` does. */
export type IsPath<T, P> = unknown extends P ? true : Outcome<T, P> extends 'found' ? true : false;

/** For a generic `P`, the compiler works this out from the constraint of `P`. */
export type Outcome<T, P> = P extends unknown ? Lookup<T, P>['outcome'] : never;

/** `string & array` is no real path: `typeof path === 'string'` leaves it in the constraint of a generic one. */
export type Lookup<T, P> = P extends TypedPath<unknown> | (string & readonly unknown[])
  ? Found
  : P extends readonly []
    ? NotFound<T, [], '', []>
    : P extends readonly unknown[]
      ? Follow<Branch<T>, P, 'array', [], []>
      : P extends string
        ? Follow<Branch<T>, Split<P>, 'dotted', [], []>
        : NotFound<T, [], P, []>;

/** `Before` are the keys that led to `T`, and `Ancestors` the types that they led through. */
type Follow<T, Keys, Form, Before extends unknown[], Ancestors extends unknown[]> = Keys extends readonly []
  ? Found
  : Keys extends readonly [infer Key, ...infer After]
    ? FollowKey<T, Key, After, Form, Before, Ancestors>['result']
    : FollowKey<T, string, [], Form, Before, Ancestors>['result'];

/**
 * In a dotted path any text may follow a record, as in `Path`.
 * The result is a property, so that for a generic `Key` the compiler follows its constraint and no other branch.
 */
type FollowKey<T, Key, After, Form, Before extends unknown[], Ancestors extends unknown[]> = Key extends unknown
  ? {
      result: ['dotted', true] extends [Form, IsRecord<T>]
        ? Found
        : [Child<T, Key>] extends [never]
          ? NoChild<T, Key, After, Before, Ancestors>
          : Follow<Branch<Child<T, Key>[0]>, After, Form, [...Before, Key], [...Ancestors, T]>;
    }
  : never;

/** Where a type recurs, `Path` goes on with any `string` or `number`, and a call must take every `Path`. */
type NoChild<T, Key, After, Before, Ancestors> = true extends IsAnyKey<Key> & IsRecursive<T, Ancestors>
  ? Found
  : NotFound<T, Before, Key, After>;

type IsAnyKey<Key> = string extends Key ? true : number extends Key ? true : false;

type IsRecord<T> = T extends unknown ? (string extends keyof T ? true : false) : never;

/** The type at `Key`, in a tuple so that `never` means only that no member of the union `T` has the key. */
type Child<T, Key> = T extends readonly unknown[]
  ? Key extends IndexOf<T> | `${IndexOf<T>}`
    ? [T[number]]
    : never
  : Key extends keyof T
    ? [T[Key]]
    : never;
