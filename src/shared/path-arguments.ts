// The types of the arguments that hold paths. A call infers the path that was written, as `P`, and checks that one.
// A right path meets itself as the parameter's type. A wrong one meets a sentence that says why it is wrong, which the
// compiler then prints. `Allowed` are the values that the call may use, a part of `Readable`, which is a part of `All`.
import type { GivenPath } from './errors.ts';
import type { Completions, NearestPath } from './nearest-path.ts';
import type { CallPathIf, DottedPath, IsUnspecified } from './path-list.ts';
import type { IsPath, Lookup, NotFound, Outcome } from './path-lookup.ts';
import type { NewValueAt, ValueAt } from './path-types.ts';
import type { Inferring, KeepLiterals, Lazy, WhileGeneric } from './type-hints.ts';

/** The constraint of `P`. The tuple admits nothing more: it makes TypeScript 5.0 infer `['a', 0]` and not an array. */
export type AnyPath = GivenPath | readonly ['' | 0, ...('' | 0)[]];

/** Declare a call as `<const P extends AnyPath>(path: PathArgument<P, Values>)`. */
export type PathArgument<P, Allowed, Readable = Allowed, All = Readable> = Inferring<
  P,
  P,
  CheckedPath<P, Allowed, Readable, All>
>;

/** For `path?`, where the compiler infers one member of a union of paths. If that member is right, the rest pass. */
export type OptionalPathArgument<P, Allowed, Readable = Allowed, All = Readable> = Inferring<
  P,
  P,
  CheckedPath<P, Allowed, Readable, All> | Lazy<IsPath<Allowed, P> extends true ? GivenPath : never, GivenPath>
>;

/** A path in a definition, where arrays are not taken. */
export type DottedPathArgument<P, T> = Inferring<P, P, CheckedPath<P, T, T, T> & string>;

/**
 * At most one of these four applies. The second is also for `never`, which the compiler infers from an argument of a
 * generic type such as `Exclude<K, 'token'>`. The last leaves paths into a generic definition unchecked.
 * The tuple keeps this type's long name out of the compiler's errors.
 */
export type CheckedPath<P, Allowed, Readable, All> = [
  | Lazy<KnownPath<P, Allowed, Readable, All>, GivenPath>
  | CallPathIf<[P] extends [never] ? true : IsUnspecified<P>, Allowed>
  | GenericPath<Outcome<Allowed, P>>
  | WhileGeneric<Allowed, GivenPath>,
][0];

type KnownPath<P, Allowed, Readable, All> =
  IsUnspecified<P> extends true ? never : unknown extends P ? P : PathOrReason<P, Allowed, Readable, All>;

type PathOrReason<P, Allowed, Readable, All> = P extends unknown
  ? IsPath<Allowed, P> extends true
    ? P
    : Reason<P, Allowed, Readable, All> | Completions<Lookup<Allowed, P>>
  : never;

/**
 * An app's generic function may pass its `P` on if every path in the constraint of `P` is found.
 * Without `& GivenPath`, TypeScript 5.0 finds no constraint for this type, and then infers an array for `['a', 0]`.
 */
type GenericPath<Result extends 'found' | 'not found'> = {
  found: WhileGeneric<Result, GivenPath>;
  'not found': never;
}[Result] &
  GivenPath;

/** The sentences are patterns, because an editor would offer a plain string as a path. */
type Reason<P, Allowed, Readable, All> = P extends unknown
  ? unknown extends All
    ? `${string} needs the definition's type: connectSettings<typeof definition>()`
    : IsPath<Readable, P> extends true
      ? `${string} is read-only: only main may change it`
      : IsPath<All, P> extends true
        ? `${string} is main-only: only main may use it`
        : NotASetting<Lookup<Allowed, P>>
  : never;

type NotASetting<Failure> =
  Failure extends NotFound<unknown, unknown, infer Key, unknown>
    ? string extends Key
      ? `${string} is too wide: use the type Path<ValuesOf<typeof definition>>`
      : [NearestPath<Failure>] extends [never]
        ? `${string} is not a setting: check its spelling`
        : `${string} is not a setting: did you mean '${NearestPath<Failure>}'?`
    : never;

/** Goes beside `NewValueAt`, and is `never` for a known `P`. An app's generic function may pass on a `ValueAt`. */
export type GenericValue<T, P> = WhileGeneric<P, ValueAt<T, P>> | KeepLiterals<P>;

/** Values by dotted path. Declare a call as `<Given>(values: BatchArgument<Given, Values>)`. */
export type BatchArgument<Given, Allowed, Readable = Allowed, All = Readable> = Inferring<
  Given,
  Given & object,
  BatchOrHints<Given, Allowed, Readable, All>
>;

/** For `set`. Until its second argument is typed an editor sees a batch there, so this also offers paths. */
export type SetBatchArgument<Given, Allowed, Readable, All> = Inferring<
  Given,
  Given & object,
  BatchOrHints<Given, Allowed, Readable, All> | CallPathIf<unknown extends Given ? true : false, Allowed>
>;

type BatchOrHints<Given, Allowed, Readable, All> =
  | Lazy<unknown extends Given ? Batch<Allowed> : CheckedBatch<Given, Allowed, Readable, All>, object>
  | WhileGeneric<Given, object>
  | KeepLiterals<Given>;

/** Lists every path, so it is only for a `Given` that is unspecified. */
type Batch<T> = { readonly [P in DottedPath<T>]?: NewValueAt<T, P> };

/** A wrong key is left out, so that the compiler points at it. One that comes from a spread passes, as at run time. */
type CheckedBatch<Given, Allowed, Readable, All> = Given extends GivenPath
  ? { readonly [path: string]: unknown }
  : HasKeysToCheck<Given, Allowed> extends true
    ? Refusal<Reason<WrongKeys<Given, Allowed>, Allowed, Readable, All>> & {
        readonly [P in Exclude<keyof Given, WrongKeys<Given, Allowed>>]?: NewValueAt<Allowed, P>;
      }
    : object;

/** A computed key has the type `string`, which says nothing of its path. Settings without a definition have no keys. */
type HasKeysToCheck<Given, Allowed> = string extends keyof Given
  ? false
  : [keyof Given] extends [never]
    ? false
    : [keyof Allowed] extends [never]
      ? false
      : true;

type WrongKeys<Given, T, Key = keyof Given> = Key extends unknown ? (IsPath<T, Key> extends true ? never : Key) : never;

type Refusal<Why> = [Why] extends [never] ? unknown : Refused<Why>;

/** Carries the reason into the compiler's error. The key is a symbol, which no editor offers. */
interface Refused<Why> {
  readonly [Symbol.toStringTag]?: Why;
}

/** A `Level` for each of some dotted paths into `T`. */
export type LevelsArgument<Given, T, Level> = Inferring<
  Given,
  Given | Record<string, Level>,
  Lazy<CheckedLevels<Given, T, Level>, object> | WhileGeneric<Given, object>
>;

/** `Given` is empty while an editor completes a key. */
type CheckedLevels<Given, T, Level> = [keyof Given] extends [never]
  ? { readonly [P in DottedPath<T>]?: Level }
  : { [P in keyof Given]: IsPath<T, P> extends true ? Level | undefined : Reason<P, T, T, T> };
