import { useMemo, useSyncExternalStore } from 'react';
import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import type { OldValueAt } from '../../shared/path-types.ts';
import type { Definition, PageReadable, PageSettings } from '../../shared/types.ts';
import { type Binding, type BindingOptions, createBinding, editWith, focusedField } from './binding.ts';
import type { BoundValue, IfWritable, NewBoundValue, PagePath, ReadablePath } from './types.ts';

type Setter<Value, NewValue> = (next: NewValue | ((value: Value) => NewValue)) => void;

interface Status {
  /** Why the latest value was refused. */
  readonly error: SettingsError | undefined;
  /** Drops what was typed and not accepted, and its error. */
  revert(): void;
}

/** A setting as state. The component renders again only when this value or its error changes. */
export function useSetting<D extends Definition, const P extends PagePath<D>>(
  settings: PageSettings<D>,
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
  // An array path is a new array in each render.
  const pathKey = JSON.stringify(path);
  const { binding, setValue } = useMemo(
    () => bind(settings, JSON.parse(pathKey), { commit }),
    [settings, pathKey, commit],
  );
  const getError = (): SettingsError | undefined => binding.error;
  const value = useSyncExternalStore(binding.subscribe, binding.get, binding.get);
  const error = useSyncExternalStore(binding.subscribe, getError, getError);
  return [value, setValue, useMemo(() => ({ error, revert: binding.revert }), [error, binding])];
}

function bind(
  settings: object,
  path: SettingPath,
  options: BindingOptions,
): { binding: Binding; setValue: Setter<unknown, unknown> } {
  const binding = createBinding(settings, path, options);
  const setValue = (next: unknown): void => {
    if (typeof next === 'function') editWith(binding, settings, path, next as (value: unknown) => unknown);
    else binding.edit(next, focusedField());
  };
  return { binding, setValue };
}
