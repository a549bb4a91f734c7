import {
  computed,
  getCurrentScope,
  type MaybeRefOrGetter,
  onScopeDispose,
  type Ref,
  shallowRef,
  toValue,
  watch,
} from 'vue';
import type { SettingPath } from '../../shared/errors.ts';
import type { Inferring } from '../../shared/type-hints.ts';
import type { Definition, Unsubscribe } from '../../shared/types.ts';
import { type ConditionStatus, followConditions } from '../forms/conditions.ts';
import { createDraft, type DraftStatus, type SettingsDraft } from '../forms/create-draft.ts';
import type { DescribedSetting } from '../forms/describe-setting.ts';
import { followDescription } from '../forms/follow-description.ts';
import { type BindingActions, type BindingOptions, type BindingStatus, createBinding } from './binding.ts';
import type { AnyPath, BoundValue, CheckedReadablePath, IfWritable, SettingsArgument } from './types.ts';

type ReadonlyRefs<Values> = { readonly [Name in keyof Values]: Readonly<Ref<Values[Name]>> };

interface Status extends ReadonlyRefs<BindingStatus>, BindingActions {}

type PathSource<D extends Definition, P> = Inferring<
  P,
  MaybeRefOrGetter<P>,
  MaybeRefOrGetter<CheckedReadablePath<D, P>>
>;

/** A setting as a ref for `v-model`. It stops following the setting when the current scope ends. */
export function useSetting<D extends Definition, const P extends AnyPath>(
  settings: SettingsArgument<D>,
  path: PathSource<D, P>,
  options?: BindingOptions,
): IfWritable<D, P, Ref<BoundValue<D, P>>, Readonly<Ref<BoundValue<D, P>>>> & Status;
export function useSetting(
  settings: object,
  path: MaybeRefOrGetter<SettingPath>,
  options?: BindingOptions,
): Ref<unknown> & Status {
  const binding = computed(() => createBinding(settings, toValue(path), options));
  const value = follow(binding, ({ get }) => get());
  const model = computed({ get: () => value.value, set: (next) => binding.value.set(next) });
  const status: Status = {
    error: follow(binding, (current) => current.status().error),
    locked: follow(binding, (current) => current.status().locked),
    changed: follow(binding, (current) => current.status().changed),
    reset: () => binding.value.reset(),
    revert: () => binding.value.revert(),
  };
  // Only Vue can make a ref, so the status is added to the one that it made.
  return Object.assign(model, status);
}

/** What `describeSetting` gives, or undefined until main has answered. It follows plugins as they come and go. */
export function useDescription<D extends Definition, const P extends AnyPath>(
  settings: SettingsArgument<D>,
  path?: PathSource<D, P>,
): Readonly<Ref<DescribedSetting | undefined>>;
export function useDescription(
  settings: object,
  path: MaybeRefOrGetter<SettingPath> = [],
): Readonly<Ref<DescribedSetting | undefined>> {
  const followed = computed(() => followDescription(settings, toValue(path)));
  return follow(followed, ({ get }) => get());
}

/** Whether to show and enable a described setting, as its `when` and `enabledWhen` say. */
export function useConditions<D extends Definition>(
  settings: SettingsArgument<D>,
  described: MaybeRefOrGetter<DescribedSetting | undefined>,
): ReadonlyRefs<ConditionStatus> {
  const followed = computed(() => followConditions(settings, toValue(described)));
  return { shown: follow(followed, ({ get }) => get().shown), enabled: follow(followed, ({ get }) => get().enabled) };
}

/** A draft of `settings` that lasts as long as the current scope. What is not committed by then is discarded. */
export function useDraft<D extends Definition>(
  settings: SettingsArgument<D>,
): ReadonlyRefs<DraftStatus> & { draft: SettingsDraft<D> } {
  const draft = createDraft(settings);
  if (getCurrentScope()) onScopeDispose(draft.discard);
  const status = shallowRef({ subscribe: draft.onStatus });
  return { draft, dirty: follow(status, () => draft.dirty), errors: follow(status, () => draft.errors) };
}

/** A ref of what `read` gives, kept up to date until the current scope ends. */
function follow<Subject extends { subscribe(listener: () => void): Unsubscribe }, Value>(
  subject: Readonly<Ref<Subject>>,
  read: (subject: Subject) => Value,
): Readonly<Ref<Value>> {
  // Read here, so that a wrong path throws to the caller and not into Vue's error handler.
  const result: Ref<Value> = shallowRef(read(subject.value));
  watch(
    subject,
    (current, _previous, onCleanup) => {
      const show = (): void => {
        result.value = read(current);
      };
      show();
      onCleanup(current.subscribe(show));
    },
    { immediate: true, flush: 'sync' },
  );
  return result;
}
