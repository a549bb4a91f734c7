import { type SettingPath, SettingsError } from '../../shared/errors.ts';
import { type Backing, createHandle, extendHandle, withPathTypes } from '../../shared/handle.ts';
import type { Change, Definition, PageSettings, Unsubscribe, UntypedSettings } from '../../shared/types.ts';
import type { SettingsArgument } from '../bindings/types.ts';
import { ask } from '../link.ts';
import type { Mirror } from '../mirror.ts';
import type { Mirrored } from '../mirror-nodes.ts';
import { connectionInternals } from '../page-settings.ts';
import { type Connection, requireConnection } from './connection.ts';
import { Staging } from './staging.ts';

export interface DraftStatus {
  /** Whether there is anything to save, or to lose. */
  readonly dirty: boolean;
  /** One for each bad field, from main's latest check. */
  readonly errors: readonly SettingsError[];
}

interface DraftCalls extends DraftStatus {
  /** Saves what was touched, all or nothing. Rejects with the first error, and then keeps the draft as it is. */
  commit(): Promise<void>;
  /** Drops every change, and what is typed in the fields that are bound to the draft. */
  discard(): void;
  /** Calls `listener` when `dirty` or `errors` changes. */
  onStatus(listener: (status: DraftStatus) => void): Unsubscribe;
}

/** Has a page's calls, but its writes are only staged until `commit()`. */
export interface SettingsDraft<D extends Definition> extends PageSettings<D>, DraftCalls {}

/** Stages changes to `settings`, for a dialog with Save and Cancel. */
export function createDraft<D extends Definition>(settings: SettingsArgument<D>): SettingsDraft<D> {
  const { mirror, at, staging: outerStaging } = requireConnection(settings);
  if (outerStaging) throw new SettingsError('invalid-option', 'This is a draft already. Give its store.');
  const staging = new Staging(mirror);
  const connection: Connection = { mirror, at, staging };
  const statusSubscriptions = new Set<Unsubscribe>();
  let isDisposed = false;

  const handle = createHandle(backingOf(mirror, staging), at, () => {
    isDisposed = true;
    for (const unsubscribe of statusSubscriptions) unsubscribe();
    staging.discard();
  });

  function assertOpen(): void {
    if (isDisposed) throw new SettingsError('disposed', 'This draft is disposed. Create another.');
  }

  const draft: UntypedSettings<Promise<void>> & DraftCalls = extendHandle(handle, {
    get dirty() {
      return staging.dirty;
    },
    get errors() {
      return staging.errors;
    },
    async commit() {
      assertOpen();
      return staging.commit();
    },
    discard: () => staging.discard(),
    onStatus(listener: (status: DraftStatus) => void) {
      const unsubscribe = watchStatus(staging, listener);
      statusSubscriptions.add(unsubscribe);
      return () => {
        statusSubscriptions.delete(unsubscribe);
        unsubscribe();
      };
    },
    async flush(): Promise<void> {
      assertOpen();
      await Promise.all([staging.answered, mirror.answered]);
      return ask(mirror.link, 'flush');
    },
    ...connectionInternals.provide(connection),
  });
  return withPathTypes(draft);
}

function watchStatus(staging: Staging, listener: (status: DraftStatus) => void): Unsubscribe {
  let last: DraftStatus = { dirty: staging.dirty, errors: staging.errors };
  return staging.watch(() => {
    const { dirty, errors } = staging;
    if (dirty === last.dirty && errors === last.errors) return;
    last = { dirty, errors };
    listener(last);
  });
}

function backingOf(mirror: Mirror, staging: Staging): Backing<Mirrored, Promise<void>> {
  const { values } = staging;

  function subscribe(target: unknown, listener?: (value: unknown, previous: unknown) => void): Unsubscribe {
    if (!listener) {
      const onChanges = target as (changes: readonly Change[]) => void;
      return staging.watch(({ changes }) => changes.length > 0 && onChanges(changes));
    }
    const path = target as SettingPath;
    let last = values.get(path);
    return staging.watch(({ changes }) => {
      if (changes.length === 0) return;
      const previous = last;
      last = values.get(path);
      if (!Object.is(last, previous)) listener(last, previous);
    });
  }

  return {
    tree: { ...mirror.tree, get: (path) => values.get(path), inspect: (path) => values.inspect(path), subscribe },
    get problems() {
      return mirror.problems;
    },
    onProblem: mirror.onProblem,
    run: mirror.run,
    write: (edits) => staging.write(edits),
  };
}
