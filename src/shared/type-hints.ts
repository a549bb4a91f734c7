// Types that only steer the compiler, for the signatures in path-arguments.ts. A type is "generic" while it holds a
// type parameter: before a call's own `P` is inferred, and inside an app's generic function. Then it is "known".
// Each hint depends on how the compiler works, so test/types holds them on the oldest and newest TypeScript.

/** `Checked`, since the condition never holds. The compiler still infers `T` as if the parameter's type were `From`. */
export type Inferring<T, From, Checked> = [T, true] extends [unknown, false] ? From : Checked;

/** `T`. While `T` is generic the compiler sees only `Bound`, and does not work out what `T` could become. */
export type Lazy<T, Bound> = [T] extends [infer Known extends Bound] ? Known : never;

/** `T` while `X` is generic, and `never` once it is known. A generic value is assignable to no conditional type. */
export type WhileGeneric<X, T> = { [_ in NeverOnceKnown<X>]: T }[NeverOnceKnown<X>];
type NeverOnceKnown<X> = [X] extends [unknown] ? never : 'key';

/** `T`, which the compiler does not take apart to infer from while `X` is generic. */
export type Whole<X, T> = { key: T }[[X] extends [unknown] ? 'key' : never];

/**
 * Adds nothing to a union once `X` is known. The compiler types an argument before that, and with this hint it keeps
 * the `'dark'` in `() => 'dark'` instead of widening it to `string`.
 */
export type KeepLiterals<X> = [X] extends [never] ? Literals : never;
type Literals = '' | 0 | true | readonly Literals[] | readonly [Literals] | { readonly [key: string]: Literals };
