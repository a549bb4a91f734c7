// Svelte's stores are a contract, not a class, so nothing is imported from it.
import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import type { OldValueAt } from '../../shared/path-types.ts';
import type { Definition, PageReadable, PageSettings, Unsubscribe } from '../../shared/types.ts';
import { type Binding, type BindingOptions, createBinding, editWith, focusedField } from './binding.ts';
import type { BoundValue, IfWritable, NewBoundValue, PagePath, ReadablePath } from './types.ts';

interface Readable<Value> {
  subscribe(run: (value: Value) => void): Unsubscribe;
}

interface SettingStore<Value> extends Readable<Value> {
  /** Why the latest value was refused. */
  readonly error: Readable<SettingsError | undefined>;
  /** Drops what was typed and not accepted, and its error. */
  revert(): void;
}

interface WritableSettingStore<Value, OldValue, NewValue> extends SettingStore<Value> {
  set(value: NewValue): void;
  update(change: (value: OldValue) => NewValue): void;
}

/** A setting as a store for `bind:value`. It follows the setting while it has subscribers. */
export function settingStore<D extends Definition, const P extends PagePath<D>>(
  settings: PageSettings<D>,
  path: ReadablePath<D, P>,
  options?: BindingOptions,
): IfWritable<
  D,
  P,
  WritableSettingStore<BoundValue<D, P>, OldValueAt<PageReadable<D>, P>, NewBoundValue<D, P>>,
  SettingStore<BoundValue<D, P>>
>;
export function settingStore(settings: object, path: SettingPath, options?: BindingOptions): SettingStore<unknown> {
  const binding = createBinding(settings, path, options);
  const store: WritableSettingStore<unknown, unknown, unknown> = {
    ...readable(binding, binding.get),
    set: (value) => void binding.edit(value, focusedField()),
    update: (change) => void editWith(binding, settings, path, change),
    error: readable(binding, () => binding.error),
    revert: binding.revert,
  };
  return store;
}

function readable<Value>(binding: Binding, read: () => Value): Readable<Value> {
  return {
    subscribe(run) {
      let last = read();
      const unsubscribe = binding.subscribe(() => {
        if (Object.is(last, read())) return;
        last = read();
        run(last);
      });
      run(last);
      return unsubscribe;
    },
  };
}
