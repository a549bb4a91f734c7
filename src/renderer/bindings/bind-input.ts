import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import type { Definition, PageSettings, Unsubscribe, UntypedSettings } from '../../shared/types.ts';
import { asTextField, createBinding } from './binding.ts';
import type { WritablePath } from './types.ts';

interface BindInputOptions {
  /** Shows a refusal in place of the browser's bubble. Gets undefined when there is none. */
  onError?(error: SettingsError | undefined): void;
}

/** Keeps a form control and a setting in step, until the returned function is called. */
export function bindInput<D extends Definition>(
  settings: PageSettings<D>,
  path: WritablePath<D>,
  element: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement,
  options?: BindInputOptions,
): Unsubscribe;
export function bindInput(
  settings: object,
  path: SettingPath,
  element: HTMLElement,
  { onError }: BindInputOptions = {},
): Unsubscribe {
  const input = element as HTMLInputElement & Pick<HTMLSelectElement, 'options'>;
  const { type } = input;
  const binding = createBinding(settings, path);
  const { value, defaultValue } = (settings as UntypedSettings<unknown>).inspect(path);
  // The page has no schema, so the text is read as the kind of value that the setting holds.
  const sample = value ?? defaultValue;

  function read(): unknown {
    const text = input.value;
    if (type === 'checkbox') return input.checked;
    if (type === 'select-multiple') return [...input.options].filter((item) => item.selected).map((item) => item.value);
    if (!text && defaultValue == null) return defaultValue;
    if (typeof sample === 'number' || type === 'number' || type === 'range') return text.trim() ? +text : NaN;
    if (typeof sample === 'boolean') return text === 'true';
    return sample instanceof Date ? input.valueAsDate : text;
  }

  function write(shown: unknown): void {
    if (type === 'checkbox') input.checked = !!shown;
    else if (type === 'select-multiple') {
      for (const item of input.options) item.selected = [shown].flat().includes(item.value);
    } else if (type === 'radio') {
      // A refused click has also unchecked another radio of the group.
      for (const radio of [input, ...(input.getRootNode() as Document).querySelectorAll('input')]) {
        if (radio === input || (radio.name && radio.name === input.name && radio.form === input.form))
          radio.checked = radio.value === `${shown}`;
      }
    } else if (shown instanceof Date) input.valueAsDate = shown;
    else input.value = `${shown ?? ''}`;
  }

  function show(): void {
    const { draft, error } = binding;
    if (!draft) write(binding.get());
    input.setCustomValidity(error?.message ?? '');
    if (onError) onError(error);
    else if (error && input.matches(':focus')) input.reportValidity();
  }

  const onInput = (): unknown => binding.edit(read(), asTextField(input));
  const unsubscribe = binding.subscribe(show);
  input.addEventListener('input', onInput);
  show();
  return () => {
    input.removeEventListener('input', onInput);
    binding.revert();
    unsubscribe();
  };
}
