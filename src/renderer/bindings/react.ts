import { useMemo, useSyncExternalStore } from 'react';
import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import type { Definition, PageSettings } from '../../shared/types.ts';
import { type Binding, createBinding, editWith, focusedField } from './binding.ts';
import type { BoundValue, IfWritable, NewBoundValue, PagePath, ReadablePath } from './types.ts';

type Setter<Value, NewValue> = (next: NewValue | ((value: Value) => NewValue)) => void;

interface Status {
  /** Why the latest value was refused. */
  readonly error: SettingsError | undefined;
  /** Drops a refused value and its error. */
  revert(): void;
}

/** A setting as state. The component renders again only when this value or its error changes. */
export function useSetting<D extends Definition, const P extends PagePath<D>>(
  settings: PageSettings<D>,
  path: ReadablePath<D, P>,
): [
  value: BoundValue<D, P>,
  setValue: IfWritable<D, P, Setter<BoundValue<D, P>, NewBoundValue<D, P>>, never>,
  status: Status,
];
export function useSetting(settings: object, path: SettingPath): [unknown, unknown, Status] {
  // An array path is a new array in each render.
  const pathKey = JSON.stringify(path);
  const { binding, setValue } = useMemo(() => bind(settings, JSON.parse(pathKey)), [settings, pathKey]);
  const getError = (): SettingsError | undefined => binding.error;
  const value = useSyncExternalStore(binding.subscribe, binding.get, binding.get);
  const error = useSyncExternalStore(binding.subscribe, getError, getError);
  return [value, setValue, useMemo(() => ({ error, revert: binding.revert }), [error, binding])];
}

function bind(settings: object, path: SettingPath): { binding: Binding; setValue: Setter<unknown, unknown> } {
  const binding = createBinding(settings, path);
  const setValue = (next: unknown): void => {
    if (typeof next === 'function') editWith(binding, settings, path, next as (value: unknown) => unknown);
    else binding.edit(next, focusedField());
  };
  return { binding, setValue };
}
