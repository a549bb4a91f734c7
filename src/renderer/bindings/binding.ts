// One control's hold on one setting, under the framework bindings. The mirror rolls a refused write back, which
// would snatch a half-typed value from its field. So what was typed stays here as a draft, shown in the value's place.
import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import type { Unsubscribe, UntypedSettings } from '../../shared/types.ts';
import { type Held, hold } from './hold.ts';

export interface BindingOptions {
  /**
   * When typed text is saved: with each key, which is the default, or with `'blur'` once the focus leaves, Enter is
   * pressed or the window closes.
   */
  commit?: 'input' | 'blur' | undefined;
}

export interface Binding {
  /** Why the latest edit was refused. */
  error?: SettingsError | undefined;
  /** The latest edit, until main answers. One typed into `field` stays while it is refused or the field has focus. */
  draft?: { value: unknown; field?: Element | undefined; left?: boolean } | undefined;
  get(): unknown;
  /** Never rejects. `send` replaces the plain `set`. */
  edit(value: unknown, field?: Element, send?: () => Promise<void>): Promise<void>;
  /** Drops the draft and the error. */
  revert(): void;
  subscribe(listener: () => void): Unsubscribe;
}

/** Has no effect on `settings` until it is subscribed to. */
export function createBinding(pageSettings: object, path: SettingPath, { commit }: BindingOptions = {}): Binding {
  const settings = pageSettings as UntypedSettings<Promise<void>>;
  const listeners = new Set<() => void>();
  let unanswered = 0;
  let unsubscribe: Unsubscribe;
  let unsent: Held | undefined;

  const notify = (): void => {
    for (const listener of listeners) listener();
  };
  const revert = (): void => {
    unsent?.drop();
    binding.draft = binding.error = unsent = undefined;
    notify();
  };
  // Main may have tidied the value, as `.trim()` does. That shows once typing is over.
  const onBlur = (): void => {
    if (binding.draft) binding.draft.left = true;
    if (!unanswered && !unsent && !binding.error) revert();
  };

  async function submit(
    value: unknown,
    field?: Element,
    send = () => settings.set(path, value),
    left = false,
  ): Promise<void> {
    const draft: Binding['draft'] = { value, field, left };
    binding.draft = draft;
    unsent?.drop();
    unsent = undefined;
    field?.addEventListener('blur', onBlur, { once: true });
    unanswered++;
    const answer = send().catch((error: SettingsError) => error);
    notify();
    const error = (await answer) as SettingsError | undefined;
    unanswered--;
    if (binding.draft !== draft) return;
    binding.error = error;
    if (!field || (draft.left && !error)) binding.draft = undefined;
    notify();
  }

  const binding: Binding = {
    get: () => (binding.draft ? binding.draft.value : settings.get(path)),
    async edit(value, field, send) {
      if (commit !== 'blur' || !field) return submit(value, field, send);
      // Leaving a field sends what it holds, so whatever is unsent is this field's.
      unsent ??= hold(field, (typed, left) => submit(typed, field, undefined, left));
      unsent.take(value);
      binding.draft = { value, field };
      binding.error = undefined;
      notify();
    },
    revert,
    subscribe(listener) {
      // A change during an edit is its echo or its rollback. Any other comes from elsewhere, and wins over all that was sent.
      if (!listeners.size) unsubscribe = settings.subscribe(path, () => (unanswered || unsent ? notify() : revert()));
      listeners.add(listener);
      return () => {
        if (!listeners.delete(listener) || listeners.size) return;
        unsubscribe();
        unsent?.finish();
        revert();
      };
    },
  };
  return binding;
}

/** The field being typed into, for frameworks, which hand over a value without its element. */
export function focusedField(): Element | undefined {
  let element = globalThis.document?.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element?.matches(':read-write') ? element : undefined;
}

/** Edits by `update`, so that a concurrent change from another window is not overwritten. */
export function editWith(
  binding: Binding,
  settings: object,
  path: SettingPath,
  change: (value: unknown) => unknown,
): Promise<void> {
  const untyped = settings as UntypedSettings<Promise<void>>;
  return binding.edit(change(untyped.get(path)), undefined, () => untyped.update(path, change));
}
