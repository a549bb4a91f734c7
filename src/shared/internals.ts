// The one way for a feature to reach what a public object does not show, such as the files behind a store.

export interface Internals<T> {
  /** Spread the result into the public object. */
  provide(value: T): object;
  /** Undefined if `holder` is not such an object. */
  of(holder: unknown): T | undefined;
}

/** The key is a registered symbol, so that the ES and CommonJS builds in one process agree on it. */
export function defineInternals<T>(name: string): Internals<T> {
  const key = Symbol.for(`electron-settings-service.${name}`);
  return {
    // Behind a function, so that logging or comparing the public object does not go into it.
    provide: (value) => ({ [key]: () => value }),
    of: (holder) => (holder as Record<symbol, (() => T) | undefined> | null | undefined)?.[key]?.(),
  };
}
