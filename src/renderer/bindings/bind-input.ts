import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import type { Definition, Unsubscribe, UntypedSettings } from '../../shared/types.ts';
import { type BindingActions, type BindingOptions, type BindingStatus, createBinding } from './binding.ts';
import { type FormControl, readControl, showInControl } from './form-control.ts';
import type { AnyPath, SettingsArgument, WritablePath } from './types.ts';
import { isTypedInto } from './typing.ts';

interface BindInputOptions extends BindingOptions {
  /** Shows a refusal instead of the browser's bubble. Gets undefined when there is none. */
  onError?(error: SettingsError | undefined): void;
  /** Called at once, and whenever `error`, `locked` or `changed` changes. */
  onStatus?(status: BindingStatus): void;
  /** Turns the control's text into the value, for a setting that has none yet to show its type. */
  parse?(text: string): unknown;
}

type Unbind = Unsubscribe & BindingActions;

/** Keeps a form control and a setting in step, until the returned function is called. */
export function bindInput<D extends Definition, const P extends AnyPath = AnyPath>(
  settings: SettingsArgument<D>,
  path: WritablePath<D, P>,
  element: FormControl,
  options?: BindInputOptions,
): Unbind;
export function bindInput(
  settings: object,
  path: SettingPath,
  element: FormControl,
  { onError, onStatus, parse, commit }: BindInputOptions = {},
): Unbind {
  const { value, defaultValue } = (settings as UntypedSettings<unknown>).inspect(path);
  const reading = { sample: value ?? defaultValue, defaultValue, parse };
  const binding = createBinding(settings, path, { commit });
  let shownStatus: BindingStatus | undefined;

  function showError(error: SettingsError | undefined): void {
    element.setCustomValidity(error?.userMessage ?? '');
    if (onError) onError(error);
    else if (error && element.matches(':focus')) element.reportValidity();
  }

  function show(): void {
    if (!binding.isEntering()) showInControl(element, binding.get());
    const [previous, status] = [shownStatus, binding.status()];
    shownStatus = status;
    if (status.error !== previous?.error) showError(status.error);
    if (status !== previous) onStatus?.(status);
  }

  // A half-composed word counts as whole: the control's text is all that would be left of it if the window closed.
  const onInput = (): void =>
    binding.enter(readControl(element, reading), isTypedInto(element) ? element : undefined, true);
  element.addEventListener('input', onInput);
  // Text that stands for no value, such as half a date, raises no `input`.
  element.addEventListener('blur', show);
  const unsubscribe = binding.subscribe(show);
  show();

  function unbind(): void {
    element.removeEventListener('input', onInput);
    element.removeEventListener('blur', show);
    unsubscribe();
    showError(undefined);
  }
  unbind.revert = binding.revert;
  unbind.reset = binding.reset;
  return unbind;
}
