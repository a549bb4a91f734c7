import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import type { Definition, PageSettings, Unsubscribe, UntypedSettings } from '../../shared/types.ts';
import type { BindingOptions } from './binding.ts';
import type { PagePath, WritablePath } from './types.ts';

interface BindInputOptions extends BindingOptions {
  /** Shows a refusal in place of the browser's bubble. Gets undefined when there is none. */
  onError?(error: SettingsError | undefined): void;
  /** Turns the control's text into the value, for a setting that has none yet to show its type. */
  parse?(text: string): unknown;
}

type Unbind = Unsubscribe & {
  /** Drops what was typed and not accepted, and its error. */
  revert(): void;
};

/** Keeps a form control and a setting in step, until the returned function is called. */
export function bindInput<D extends Definition, const P extends PagePath<D> = PagePath<D>>(
  settings: PageSettings<D>,
  path: WritablePath<D, P>,
  element: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement,
  options?: BindInputOptions,
): Unbind;
export function bindInput(
  pageSettings: object,
  path: SettingPath,
  element: HTMLElement,
  { onError, parse, commit }: BindInputOptions = {},
): Unbind {
  const settings = pageSettings as UntypedSettings<Promise<void>>;
  const input = element as HTMLInputElement & Pick<HTMLSelectElement, 'options' | 'selectedOptions'>;
  const { type } = input;
  const { value, defaultValue } = settings.inspect(path);
  // The page has no schema, so the text is read as the kind of value that the setting holds.
  const sample = value ?? defaultValue;
  const life = new AbortController();
  let unanswered = 0;
  let unsent = false;

  function read(): unknown {
    const text = input.value;
    if (type === 'checkbox') return input.checked;
    if (type === 'select-multiple') return [...input.selectedOptions].map((item) => item.value);
    if (!text && defaultValue == null) return defaultValue;
    if (parse) return parse(text);
    if (typeof sample === 'number' || type === 'number' || type === 'range') return text.trim() ? +text : NaN;
    if (typeof sample === 'boolean') return text === 'true';
    return sample instanceof Date ? (input.valueAsDate ?? new Date(text)) : text;
  }

  function show(): void {
    const shown = settings.get(path);
    if (type === 'checkbox') input.checked = !!shown;
    else if (type === 'select-multiple') {
      for (const item of input.options) item.selected = [shown].flat().includes(item.value);
    } else if (type === 'radio') {
      // A refused click has also unchecked another radio of the group.
      for (const radio of [input, ...(input.getRootNode() as Document).querySelectorAll('input')]) {
        if (radio === input || (radio.name && radio.name === input.name && radio.form === input.form))
          radio.checked = radio.value === `${shown}`;
      }
    } else if (shown instanceof Date) {
      input.valueAsNumber = +shown - (type === 'datetime-local' ? shown.getTimezoneOffset() * 60_000 : 0);
    } else input.value = `${shown ?? ''}`;
  }

  function report(error?: SettingsError): void {
    input.setCustomValidity(error?.message ?? '');
    if (onError) onError(error);
    else if (error && input.matches(':focus')) input.reportValidity();
  }

  function revert(): void {
    unsent = false;
    show();
    report();
  }

  async function send(): Promise<void> {
    unsent = false;
    unanswered++;
    const error = await settings.set(path, read()).catch((error) => error);
    if (--unanswered || unsent) return;
    report(error);
    // Typed text stays while it is refused, or has the focus: main may have tidied it, as `.trim()` does.
    if (!input.matches(error ? ':read-write' : ':read-write:focus')) show();
  }

  function onInput(): void {
    unsent = true;
    if (commit !== 'blur' || !input.matches(':read-write')) send();
  }

  const finish = (): unknown => unsent && send();
  // A change during an edit is its echo or its rollback. Any other comes from elsewhere, and wins over all that was sent.
  const unsubscribe = settings.subscribe(path, () => unanswered || unsent || revert());
  input.addEventListener('input', onInput, life);
  input.addEventListener('blur', () => finish() || unanswered || input.validationMessage || show(), life);
  // The Enter that ends a composed word has another code.
  input.addEventListener('keydown', (event) => event.keyCode === 13 && type !== 'textarea' && finish(), life);
  for (const event of ['beforeunload', 'pagehide']) addEventListener(event, finish, life);
  show();
  return Object.assign(
    () => {
      finish();
      life.abort();
      unsubscribe();
      report();
    },
    { revert },
  );
}
