// One control's link to one setting, under every framework's hook and `bindInput`. The mirror rolls a refused write
// back, which would snatch a half-typed value from its field. So what was typed stays here, and is shown instead.
import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import { type Keys, startsWith } from '../../shared/paths.ts';
import type { Unsubscribe, UntypedSettings } from '../../shared/types.ts';
import { connectionOf, fullKeys, joinDraft, watchSettings } from '../forms/connection.ts';
import type { DraftMembership } from '../forms/staging.ts';
import { draftErrors, isChanged, isLocked } from '../forms/status.ts';
import { type HeldText, holdText } from './held-text.ts';
import { isComposing, isFinishingKey, typedField } from './typing.ts';

export interface BindingOptions {
  /**
   * When typed text is saved: with each key, which is the default, or with `'blur'` once the focus leaves, Enter is
   * pressed or the window closes.
   */
  commit?: 'input' | 'blur' | undefined;
}

export interface BindingStatus {
  /** Why the latest value was refused or, in a draft, would be. */
  readonly error: SettingsError | undefined;
  /** Whether an administrator's policy fixes the value. */
  readonly locked: boolean;
  /** Whether the user's value differs from the default, so that `reset()` has something to do. */
  readonly changed: boolean;
}

export interface BindingActions {
  /** Goes back to the default, and drops what was typed and not accepted. */
  reset(): void;
  /** Drops what was typed and not accepted, and its error. */
  revert(): void;
}

/** Its functions need no `this`. */
export interface Binding extends BindingActions {
  get(): unknown;
  /** The same object until one of its members changes. */
  status(): BindingStatus;
  /** Whether `get` gives what the control gave, and not the setting's value. */
  isEntering(): boolean;
  /** For frameworks: works out from the current event whether the value was typed. */
  set(value: unknown): void;
  /** For a caller that knows: `field` is where the value was typed, if it was. */
  enter(value: unknown, field: Element | undefined, isWhole: boolean): void;
  update(change: (value: unknown) => unknown): void;
  subscribe(listener: () => void): Unsubscribe;
}

/** The control's latest value, until main answers. Typed text stays longer: while it is refused or has the focus. */
interface Entered {
  readonly value: unknown;
  readonly field?: Element | undefined;
  hasLeft?: boolean;
}

/** Has no effect on `settings` until it is written to or subscribed to. */
export function createBinding(pageSettings: object, path: SettingPath, { commit }: BindingOptions = {}): Binding {
  const settings = pageSettings as UntypedSettings<Promise<void>>;
  const connection = connectionOf(settings);
  const listeners = new Set<() => void>();
  let entered: Entered | undefined;
  let held: HeldText | undefined;
  let refusal: SettingsError | undefined;
  /** Stands for the latest write, whose answer alone counts. */
  let latestWrite: object | undefined;
  let unanswered = 0;
  let lastField: Element | undefined;
  let lastStatus: BindingStatus | undefined;
  let membership: DraftMembership | undefined;
  let stopListening: Unsubscribe | undefined;

  function notify(): void {
    // Typed text that a draft has refused to stage must not be left behind by Save.
    membership?.report(held !== undefined, entered?.field && refusal);
    for (const listener of [...listeners]) listener();
  }

  function status(): BindingStatus {
    const error = refusal ?? (held ? undefined : draftErrors(settings, path)[0]);
    // An app's stand-in for the settings, as in a story or a test, may have no more than `get`, `set` and `subscribe`.
    const locked = connection !== undefined && isLocked(settings, path);
    const changed = connection !== undefined && isChanged(settings, path);
    if (!lastStatus || error !== lastStatus.error || locked !== lastStatus.locked || changed !== lastStatus.changed)
      lastStatus = { error, locked, changed };
    return lastStatus;
  }

  function dropHeld(): void {
    held?.drop();
    held = undefined;
  }

  function dropEntered(): void {
    dropHeld();
    entered = undefined;
    refusal = undefined;
    latestWrite = undefined;
    notify();
  }

  // Main may have tidied the value, as `.trim()` does. That shows once typing is over.
  function onBlur(): void {
    if (entered) entered.hasLeft = true;
    if (unanswered === 0 && !held && !status().error) dropEntered();
  }

  /** Never rejects. `shown` stands in for the setting's value meanwhile. */
  async function write(send: () => Promise<void>, shown?: Entered): Promise<void> {
    const thisWrite = {};
    dropHeld();
    latestWrite = thisWrite;
    entered = shown;
    shown?.field?.addEventListener('blur', onBlur, { once: true });
    unanswered++;
    const answer = send().then(
      () => undefined,
      (error: SettingsError) => error,
    );
    notify();
    const error = await answer;
    unanswered--;
    if (latestWrite !== thisWrite) return;
    refusal = error;
    if (!shown?.field || (shown.hasLeft && !status().error)) entered = undefined;
    notify();
  }

  function submit(value: unknown, field: Element | undefined, hasLeft = false): void {
    write(() => settings.set(path, value), { value, field, hasLeft });
  }

  function enter(value: unknown, field: Element | undefined, isWhole: boolean): void {
    lastField = field ?? lastField;
    if (commit !== 'blur' || !field || isFinishingKey(field)) {
      submit(value, field);
      return;
    }
    // Leaving a field sends what it holds, so whatever is held is this field's.
    held ??= holdText(field, (typed, hasLeft) => submit(typed, field, hasLeft));
    held.take(value, isWhole);
    entered = { value, field };
    refusal = undefined;
    latestWrite = undefined;
    notify();
  }

  function revert(): void {
    // A draft keeps an invalid value, where a store has rolled it back.
    if (connection && draftErrors(settings, path).length > 0) connection.staging?.revert(fullKeys(connection, path));
    dropEntered();
  }

  function listenToSettings(): Unsubscribe {
    const keys = connection ? fullKeys(connection, path) : [];
    const concernsPath = (other: Keys): boolean => startsWith(keys, other) || startsWith(other, keys);
    // A change during a write is its echo or its rollback. Any other comes from elsewhere, and wins over what was sent.
    const endValues = settings.subscribe(path, () => (unanswered > 0 || held ? notify() : dropEntered()));
    const endNews = watchSettings(settings, (concerned) => {
      if (!concerned.some(concernsPath)) return;
      // The user could neither correct nor clear text in a field that a new lock disables.
      if (entered?.field && unanswered === 0 && isLocked(settings, path)) dropEntered();
      else notify();
    });
    membership = joinDraft(settings, { finish: () => held?.finish(false), revert: dropEntered });
    return () => {
      endValues();
      endNews();
      held?.finish(true);
      dropEntered();
      membership?.leave();
    };
  }

  return {
    get: () => (entered ? entered.value : settings.get(path)),
    status,
    isEntering: () => entered !== undefined,
    set: (value) => enter(value, typedField(lastField), !isComposing()),
    enter,
    // By `update`, so that a concurrent change from another window is not overwritten.
    update: (change) => void write(() => settings.update(path, change), { value: change(settings.get(path)) }),
    reset() {
      refusal = undefined;
      write(() => settings.reset(path));
    },
    revert,
    subscribe(listener) {
      if (listeners.size === 0) stopListening = listenToSettings();
      listeners.add(listener);
      return () => {
        if (listeners.delete(listener) && listeners.size === 0) stopListening?.();
      };
    },
  };
}
