// The types of path arguments. A path that is not allowed meets a sentence that says why, which keeps the
// compiler's error short: a union of every allowed path would be printed in full.
import type { GivenPath } from './errors.ts';
import type { CallPath, DottedPath, NewValueAt, Unchecked } from './path-types.ts';

/** The bound of a path's type parameter. It admits wrong paths, so that they are inferred and can be explained. */
export type AnyPath<T> = CallPath<T> | (GivenPath & Unchecked);

/** The path `P` into `Allowed`, which is a part of `Readable`, which is a part of `All`. */
export type PathArgument<P, Allowed, Readable, All> = CheckedPath<P, Allowed, Readable, All> | InferredFrom<P, P>;

/** Every allowed path if `P` is one, else the reason why it is not. */
export type CheckedPath<P, Allowed, Readable, All> =
  Unless<WrongPaths<P, Allowed>, CallPath<Allowed>> | Reason<WrongPaths<P, Allowed>, Readable, All>;

/** Adds nothing to a union, but lets the compiler infer `T` as from a parameter of the type `Shape`. */
export type InferredFrom<T, Shape> = [T] extends [never] ? Shape : never;

/** Values by dotted path. */
export type Batch<T> = { readonly [P in DottedPath<T>]?: NewValueAt<T, P> };

/** The batch `Given`. The compiler points at a wrong key, and prints the reason as part of the type that lacks it. */
export type BatchArgument<Given, Allowed, Readable, All> =
  | Unless<WrongKeys<Given, Allowed>, Batch<Allowed>>
  | ([WrongKeys<Given, Allowed>] extends [never]
      ? never
      : Refused<Reason<WrongKeys<Given, Allowed>, Readable, All>> & {
          readonly [P in keyof Given & DottedPath<Allowed>]?: NewValueAt<Allowed, P>;
        })
  // A computed key has the type `string`, which says nothing of its path.
  | (string extends keyof Given ? Readonly<Record<string, unknown>> : never)
  | InferredFrom<Given, Given>;

interface Refused<Why> {
  /** A symbol, which no editor offers as a key. */
  readonly [Symbol.toStringTag]?: Why;
}

/** While an editor completes a path, `P` is its bound. */
type WrongPaths<P, Allowed> = GivenPath extends P ? never : Exclude<P, CallPath<Allowed>>;

type WrongKeys<Given, Allowed> = Given extends GivenPath
  ? never
  : string extends keyof Given
    ? never
    : [DottedPath<Allowed>] extends [never]
      ? never
      : Exclude<keyof Given, DottedPath<Allowed>>;

/** Patterns, because an editor would offer a plain string as a path. */
type Reason<Wrong, Readable, All> = Wrong extends unknown
  ? unknown extends All
    ? `${string} needs the definition's type: connectSettings<typeof definition>()`
    : Wrong extends CallPath<Readable>
      ? `${string} is read-only: only main may change it`
      : Wrong extends CallPath<All>
        ? `${string} is main-only: only main may use it`
        : string extends Wrong
          ? `${string} is too wide: use the type Path<ValuesOf<typeof definition>>`
          : `${string} is not a setting: check its spelling`
  : never;

/**
 * `T` if `Wrong` is never, else never. Unlike a conditional type it is `T` while `Wrong` is generic, so that an app's
 * own generic function can pass its path on.
 */
type Unless<Wrong, T> = { [_ in KeyUnless<Wrong>]: T }[KeyUnless<Wrong>];
type KeyUnless<Wrong> = [Wrong] extends [never] ? 'allowed' : never;
