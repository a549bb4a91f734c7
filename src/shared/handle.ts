// The calls on one store, or on one plugin's namespace in it, alike in main and in a page.

import type { Edit } from './edits.ts';
import { type SettingPath, SettingsError } from './errors.ts';
import { type Keys, startsWith, toKeys, toPath } from './paths.ts';
import { type Setting, settingsIn, type Tree } from './tree.ts';
import type { Change, Problem, Unsubscribe, UntypedSettings } from './types.ts';
import { freeze, isPlainObject } from './values.ts';

/** What stands behind the handles: the model in main, a mirror in a page. */
export interface Backing<S, Done> {
  readonly tree: Tree<S>;
  readonly problems: readonly Problem[];
  /** Runs a write. In a page it is async, so that a bad argument is a rejection like any other refusal. */
  run(write: () => Done): Done;
  /** The edits are all of one kind. */
  write(edits: readonly Edit[]): Done;
  onProblem(listener: (problem: Problem) => void): Unsubscribe;
  /** Tells the app's developer of a mistake. The default is `console.warn`. */
  readonly warn?: (message: string) => void;
}

const NO_FALLBACK = 'get() ignores a second argument. Use get(path) ?? fallback, or a .default() in the schema.';

/** The handle's paths start at `at`. Disposing a handle ends its own subscriptions only. */
export function createHandle<S extends Setting<S>, Done>(
  backing: Backing<S, Done>,
  at: Keys,
  onDispose: () => void,
): Omit<UntypedSettings<Done>, 'flush'> {
  const { tree } = backing;
  const subscriptions = new Set<Unsubscribe>();
  let disposed = false;
  let hasWarned = false;
  let awaitingRestart: unknown;
  /** What an update's `change` last threw. That is the app's own error, and keeps its stack. */
  let thrownByChange: unknown;

  const fullPath = (path: unknown = []): SettingPath => (at.length ? [...at, ...toKeys(path)] : path) as SettingPath;

  function endOnDispose(unsubscribe: Unsubscribe): Unsubscribe {
    subscriptions.add(unsubscribe);
    return () => {
      subscriptions.delete(unsubscribe);
      unsubscribe();
    };
  }

  /** `call` is the function that the app called. */
  function write(
    call: (...args: never[]) => Done,
    kind: Edit['kind'],
    entries: [path: unknown, value?: unknown][],
  ): Done {
    try {
      return backing.run(() => {
        if (disposed) throw new SettingsError('disposed', 'These settings are disposed. Open them again.');
        // A path that is left out is refused. It must not pass for the root, and replace every setting.
        return backing.write(entries.map(([path, value]) => ({ kind, keys: [...at, ...toKeys(path)], value })));
      });
    } catch (error) {
      // A stack holds ten frames, which the library's own would fill. This one starts at the app's line.
      if (error instanceof SettingsError && error !== thrownByChange) Error.captureStackTrace(error, call);
      throw error;
    }
  }

  function get(path?: SettingPath, fallback?: unknown, list?: unknown): unknown {
    // electron-store's `get` takes a fallback. With a third argument the caller is `paths.map(settings.get)`.
    if (fallback !== undefined && !list && !hasWarned) {
      hasWarned = true;
      (backing.warn ?? console.warn)(NO_FALLBACK);
    }
    return tree.get(fullPath(path));
  }

  function set(path: SettingPath | object, value?: unknown): Done {
    return isPlainObject(path) ? write(set, 'batch', Object.entries(path)) : write(set, 'set', [[path, value]]);
  }

  function update(path: SettingPath, change: (value: unknown) => unknown): Done {
    const watchedChange = (value: unknown): unknown => {
      if (typeof change !== 'function')
        throw new SettingsError(
          'invalid-value',
          'update() takes a function. To give the new value itself, call set().',
        );
      try {
        return change(value);
      } catch (error) {
        thrownByChange = error;
        throw error;
      }
    };
    return write(update, 'update', [[path, watchedChange]]);
  }

  function reset(path: SettingPath = []): Done {
    return write(reset, 'reset', [[path]]);
  }

  /** The changes inside the handle's namespace, with paths that start there. */
  function ownChanges(changes: readonly Change[]): Change[] {
    return changes.flatMap((change) => {
      const keys = toKeys(change.path);
      return startsWith(keys, at) && keys.length > at.length ? { ...change, path: toPath(keys.slice(at.length)) } : [];
    });
  }

  function subscribe(target: unknown, listener?: (value: unknown, previous: unknown) => void): Unsubscribe {
    if (listener) return tree.subscribe(fullPath(target), listener);
    if (!at.length) return tree.subscribe(target);
    return tree.subscribe((all: readonly Change[]) => {
      const changes = ownChanges(all);
      return changes.length && (target as (changes: Change[]) => unknown)(changes);
    });
  }

  return {
    get,
    has: (path) => tree.get(fullPath(path)) !== undefined,
    set,
    update,
    reset,
    inspect: (path) => tree.inspect(fullPath(path)),
    subscribe: (target: unknown, listener?: (value: unknown, previous: unknown) => void) =>
      endOnDispose(subscribe(target, listener)),
    get awaitingRestart() {
      const paths = settingsIn(tree.locate(at)[0])
        .filter(({ atStart, value }) => atStart && freeze(value, atStart[0]) !== atStart[0])
        .map(({ keys }) => toPath(keys.slice(at.length)));
      awaitingRestart = freeze(paths, awaitingRestart);
      return awaitingRestart as SettingPath[];
    },
    get problems() {
      return backing.problems;
    },
    onProblem: (listener) => endOnDispose(backing.onProblem(listener)),
    dispose() {
      if (disposed) return;
      disposed = true;
      for (const unsubscribe of subscriptions) unsubscribe();
      onDispose();
    },
  };
}

/** A new handle with more calls, or other ones. A spread would copy the getters' present values, and this keeps the getters. */
export function extendHandle<Handle, Calls>(handle: Handle, calls: Calls): Handle & Calls {
  const members = { ...Object.getOwnPropertyDescriptors(handle), ...Object.getOwnPropertyDescriptors(calls) };
  return Object.defineProperties({}, members) as Handle & Calls;
}

/** Gives a handle the types that check its paths at compile time. At run time the handle checks them itself. */
export function withPathTypes<Typed>(handle: UntypedSettings<unknown>): Typed {
  return handle as Typed;
}
