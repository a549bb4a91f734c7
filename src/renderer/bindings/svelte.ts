// Svelte's stores are a contract, not a class, so nothing is imported from it.
import type { SettingPath } from '../../shared/errors.ts';
import type { OldValueAt } from '../../shared/path-types.ts';
import type { Definition, PageReadable, Unsubscribe } from '../../shared/types.ts';
import { type ConditionStatus, followConditions } from '../forms/conditions.ts';
import { createDraft, type DraftStatus, type SettingsDraft } from '../forms/create-draft.ts';
import type { DescribedSetting } from '../forms/describe-setting.ts';
import { followDescription } from '../forms/follow-description.ts';
import { type BindingActions, type BindingOptions, type BindingStatus, createBinding } from './binding.ts';
import type {
  AnyPath,
  BoundValue,
  IfWritable,
  NewBoundValue,
  OptionalReadablePath,
  ReadablePath,
  SettingsArgument,
} from './types.ts';

interface Readable<Value> {
  subscribe(run: (value: Value) => void): Unsubscribe;
}

type Readables<Values> = { readonly [Name in keyof Values]: Readable<Values[Name]> };

interface SettingStore<Value> extends Readable<Value>, Readables<BindingStatus>, BindingActions {}

interface WritableSettingStore<Value, OldValue, NewValue> extends SettingStore<Value> {
  set(value: NewValue): void;
  update(change: (value: OldValue) => NewValue): void;
}

/** A setting as a store for `bind:value`. It follows the setting while it has subscribers. */
export function settingStore<D extends Definition, const P extends AnyPath>(
  settings: SettingsArgument<D>,
  path: ReadablePath<D, P>,
  options?: BindingOptions,
): IfWritable<
  D,
  P,
  WritableSettingStore<BoundValue<D, P>, OldValueAt<PageReadable<D>, P>, NewBoundValue<D, P>>,
  SettingStore<BoundValue<D, P>>
>;
export function settingStore(settings: object, path: SettingPath, options?: BindingOptions): SettingStore<unknown> {
  const { subscribe, get, status, set, update, reset, revert } = createBinding(settings, path, options);
  const store: WritableSettingStore<unknown, unknown, unknown> = {
    ...readable(subscribe, get),
    set,
    update,
    error: readable(subscribe, () => status().error),
    locked: readable(subscribe, () => status().locked),
    changed: readable(subscribe, () => status().changed),
    reset,
    revert,
  };
  return store;
}

/** What `describeSetting` gives, or undefined until main has answered. It follows plugins as they come and go. */
export function descriptionStore<D extends Definition, const P extends AnyPath>(
  settings: SettingsArgument<D>,
  path?: OptionalReadablePath<D, P>,
): Readable<DescribedSetting | undefined>;
export function descriptionStore(settings: object, path: SettingPath = []): Readable<DescribedSetting | undefined> {
  const { subscribe, get } = followDescription(settings, path);
  return readable(subscribe, get);
}

/** Whether to show and enable a described setting, as its `when` and `enabledWhen` say. */
export function conditionsStore<D extends Definition>(
  settings: SettingsArgument<D>,
  described: DescribedSetting | undefined,
): Readable<ConditionStatus> {
  const { subscribe, get } = followConditions(settings, described);
  return readable(subscribe, get);
}

/** A new draft of `settings`, with its `dirty` and `errors` as stores. */
export function draftStores<D extends Definition>(
  settings: SettingsArgument<D>,
): Readables<DraftStatus> & { draft: SettingsDraft<D> } {
  const draft = createDraft(settings);
  return {
    draft,
    dirty: readable(draft.onStatus, () => draft.dirty),
    errors: readable(draft.onStatus, () => draft.errors),
  };
}

function readable<Value>(watch: (listener: () => void) => Unsubscribe, read: () => Value): Readable<Value> {
  return {
    subscribe(run) {
      let last = read();
      const unsubscribe = watch(() => {
        if (Object.is(last, read())) return;
        last = read();
        run(last);
      });
      run(last);
      return unsubscribe;
    },
  };
}
