import { computed, type MaybeRefOrGetter, type Ref, shallowRef, toValue, watch } from 'vue';
import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import type { InferredFrom } from '../../shared/path-arguments.ts';
import type { Definition, PageSettings } from '../../shared/types.ts';
import { type BindingOptions, createBinding, focusedField } from './binding.ts';
import type { BoundValue, CheckedReadablePath, IfWritable, PagePath } from './types.ts';

interface Status {
  /** Why the latest value was refused. */
  readonly error: Readonly<Ref<SettingsError | undefined>>;
  /** Drops what was typed and not accepted, and its error. */
  revert(): void;
}

/** A setting as a ref for `v-model`. It stops following the setting when the current scope ends. */
export function useSetting<D extends Definition, const P extends PagePath<D>>(
  settings: PageSettings<D>,
  path: MaybeRefOrGetter<CheckedReadablePath<D, P>> | InferredFrom<P, MaybeRefOrGetter<P>>,
  options?: BindingOptions,
): IfWritable<D, P, Ref<BoundValue<D, P>>, Readonly<Ref<BoundValue<D, P>>>> & Status;
export function useSetting(
  settings: object,
  path: MaybeRefOrGetter<SettingPath>,
  options?: BindingOptions,
): Ref<unknown> & Status {
  const binding = computed(() => createBinding(settings, toValue(path), options));
  // Read here, so that a wrong path throws to the caller and not into Vue's error handler.
  const value = shallowRef(binding.value.get());
  const error = shallowRef<SettingsError>();
  watch(
    binding,
    (current, _previous, onCleanup) => {
      const show = (): void => {
        value.value = current.get();
        error.value = current.error;
      };
      show();
      onCleanup(current.subscribe(show));
    },
    { immediate: true, flush: 'sync' },
  );
  const model = computed({ get: () => value.value, set: (next) => binding.value.edit(next, focusedField()) });
  return Object.assign(model, { error, revert: () => binding.value.revert() });
}
