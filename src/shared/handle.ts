// The calls on one store, or on one plugin's part of it, alike in main and in a page.
import { type SettingPath, SettingsError } from './errors.ts';
import { type Keys, startsWith, toKeys, toPath } from './paths.ts';
import type { WriteRequest } from './protocol.ts';
import { type Setting, settingsIn, type Tree } from './tree.ts';
import type { Change, Problem, Unsubscribe, UntypedSettings } from './types.ts';
import { freeze, isPlainObject } from './values.ts';

export type WriteKind = WriteRequest[0];

/** For an update, the value is its `change`. */
export type Entry = [path: unknown, value?: unknown];

/** What stands behind the handles: the model in main, a mirror in a page. */
export interface Backing<S, Done> {
  readonly tree: Tree<S>;
  readonly problems: readonly Problem[];
  /** Runs a write. In a page it is async, so that a bad argument is a rejection like any other refusal. */
  run(write: () => Done): Done;
  write(kind: WriteKind, entries: Entry[]): Done;
  onProblem(listener: (problem: Problem) => void): Unsubscribe;
}

/** Its paths start at `at`. Disposing it ends its own subscriptions only. */
export function createHandle<S extends Setting<S>, Done>(
  backing: Backing<S, Done>,
  at: Keys,
  onDispose: () => void,
): Omit<UntypedSettings<Done>, 'flush'> {
  const { tree } = backing;
  const subscriptions = new Set<Unsubscribe>();
  let disposed = false;
  let awaiting: unknown;

  const full = (path: unknown = []): SettingPath => (at.length ? [...at, ...toKeys(path)] : path) as SettingPath;
  const own = (unsubscribe: Unsubscribe): Unsubscribe => {
    subscriptions.add(unsubscribe);
    return () => {
      subscriptions.delete(unsubscribe);
      unsubscribe();
    };
  };
  const write = (kind: WriteKind, entries: Entry[]): Done =>
    backing.run(() => {
      if (disposed) throw new SettingsError('disposed', 'These settings are disposed. Open them again.');
      // Null, as no path would mean the root, and a slip would then replace every setting.
      return backing.write(
        kind,
        entries.map(([path = null, value]) => [full(path), value]),
      );
    });

  return {
    get: (path) => tree.get(full(path)),
    has: (path) => tree.get(full(path)) !== undefined,
    set: (path, value) => (isPlainObject(path) ? write('batch', Object.entries(path)) : write('set', [[path, value]])),
    update: (path, change) => write('update', [[path, change]]),
    reset: (path = []) => write('reset', [[path]]),
    inspect: (path) => tree.inspect(full(path)),
    subscribe(target: unknown, listener?: (value: unknown, previous: unknown) => void) {
      const tell = (all: readonly Change[]): unknown => {
        const changes = all.flatMap((change) => {
          const keys = toKeys(change.path);
          return startsWith(keys, at) && keys.length > at.length
            ? { ...change, path: toPath(keys.slice(at.length)) }
            : [];
        });
        return changes.length && (target as (changes: Change[]) => void)(changes);
      };
      return own(tree.subscribe(listener ? full(target) : at.length ? tell : target, listener));
    },
    get awaitingRestart() {
      const paths = settingsIn(tree.locate(at)[0])
        .filter(({ atStart, value }) => atStart && freeze(value, atStart[0]) !== atStart[0])
        .map(({ keys }) => toPath(keys.slice(at.length)));
      awaiting = freeze(paths, awaiting);
      return awaiting as SettingPath[];
    },
    get problems() {
      return backing.problems;
    },
    onProblem: (listener) => own(backing.onProblem(listener)),
    dispose() {
      if (disposed) return;
      disposed = true;
      for (const unsubscribe of subscriptions) unsubscribe();
      onDispose();
    },
  };
}
