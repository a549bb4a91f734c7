import { useCallback, useEffect, useMemo, useSyncExternalStore } from 'react';
import type { SettingPath } from '../../shared/errors.ts';
import type { OldValueAt } from '../../shared/path-types.ts';
import type { Definition, PageReadable } from '../../shared/types.ts';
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

type Setter<Value, NewValue> = (next: NewValue | ((value: Value) => NewValue)) => void;

interface Status extends BindingStatus, BindingActions {}

/** A setting as state. The component renders again only when this value or its status changes. */
export function useSetting<D extends Definition, const P extends AnyPath>(
  settings: SettingsArgument<D>,
  path: ReadablePath<D, P>,
  options?: BindingOptions,
): [
  value: BoundValue<D, P>,
  setValue: IfWritable<D, P, Setter<OldValueAt<PageReadable<D>, P>, NewBoundValue<D, P>>, never>,
  status: Status,
];
export function useSetting(
  settings: object,
  path: SettingPath,
  { commit }: BindingOptions = {},
): [unknown, unknown, Status] {
  const stablePath = useStablePath(path);
  const binding = useMemo(() => createBinding(settings, stablePath, { commit }), [settings, stablePath, commit]);
  const value = useSyncExternalStore(binding.subscribe, binding.get, binding.get);
  const status = useSyncExternalStore(binding.subscribe, binding.status, binding.status);
  const setValue = useCallback(
    (next: unknown) =>
      typeof next === 'function' ? binding.update(next as (value: unknown) => unknown) : binding.set(next),
    [binding],
  );
  const { reset, revert } = binding;
  return [value, setValue, useMemo(() => ({ ...status, reset, revert }), [status, reset, revert])];
}

/** What `describeSetting` gives, or undefined until main has answered. It follows plugins as they come and go. */
export function useDescription<D extends Definition, const P extends AnyPath>(
  settings: SettingsArgument<D>,
  path?: OptionalReadablePath<D, P>,
): DescribedSetting | undefined;
export function useDescription(settings: object, path: SettingPath = []): DescribedSetting | undefined {
  const stablePath = useStablePath(path);
  const { subscribe, get } = useMemo(() => followDescription(settings, stablePath), [settings, stablePath]);
  return useSyncExternalStore(subscribe, get, () => undefined);
}

/** Whether to show and enable a described setting, as its `when` and `enabledWhen` say. */
export function useConditions<D extends Definition>(
  settings: SettingsArgument<D>,
  described: DescribedSetting | undefined,
): ConditionStatus {
  const { subscribe, get } = useMemo(() => followConditions(settings, described), [settings, described]);
  return useSyncExternalStore(subscribe, get, get);
}

/** A draft of `settings` that lasts as long as the component. What is not committed by then is discarded. */
export function useDraft<D extends Definition>(
  settings: SettingsArgument<D>,
): DraftStatus & { draft: SettingsDraft<D> } {
  const draft = useMemo(() => createDraft(settings), [settings]);
  useEffect(() => draft.discard, [draft]);
  const getDirty = (): boolean => draft.dirty;
  const getErrors = (): DraftStatus['errors'] => draft.errors;
  const dirty = useSyncExternalStore(draft.onStatus, getDirty, getDirty);
  const errors = useSyncExternalStore(draft.onStatus, getErrors, getErrors);
  return { draft, dirty, errors };
}

/** An array path is a new array in each render. */
function useStablePath(path: SettingPath): SettingPath {
  const text = JSON.stringify(path);
  return useMemo(() => JSON.parse(text), [text]);
}
