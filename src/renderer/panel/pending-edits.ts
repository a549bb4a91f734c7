// The edits of one setting that main has not accepted. Each is sent by itself, so a bad entry holds up no other.
import { holdsFocus } from './dom.ts';
import type { Update } from './updates.ts';

export interface PendingEdit {
  /** Its field, or what holds its fields. */
  readonly element: HTMLElement;
  /** Sends what was typed. Only a typed edit has this, and only that outlasts a refusal: a click is taken back. */
  commit?(): void;
  /** Whether a refusal that blames `field` is not worth showing yet. */
  excuses?(field: Element): boolean;
  /** Called when it was accepted, refused for good with `error`, or dropped. */
  end?(accepted: boolean, error?: Error): void;
}

interface State {
  /** Undefined until the edit is sent. */
  readonly update?: Update;
  error?: Error | undefined;
  isSending?: boolean;
}

type Batch = readonly [PendingEdit, State][];

export class PendingEdits {
  /** How many writes main has yet to answer. */
  unanswered = 0;
  /** Resolves when main has answered the last write. */
  answered: Promise<void> = Promise.resolve();
  /** Redraws the row. */
  readonly onChange: () => void;
  readonly #states = new Map<PendingEdit, State>();
  readonly #write: (updates: readonly Update[]) => Promise<void>;
  #refusedClick: [PendingEdit, Error] | undefined;

  constructor(write: (updates: readonly Update[]) => Promise<void>, onChange: () => void) {
    this.#write = write;
    this.onChange = onChange;
  }

  /** The refusals of what was typed, and is still in its field. */
  get typedErrors(): [PendingEdit, Error][] {
    return [...this.#states].flatMap(([edit, { error }]): [PendingEdit, Error][] => (error ? [[edit, error]] : []));
  }

  get errors(): [PendingEdit, Error][] {
    return this.#refusedClick ? [this.#refusedClick, ...this.typedErrors] : this.typedErrors;
  }

  /** The edits inside `element`, or all. */
  within(element?: Element): PendingEdit[] {
    return [...this.#states.keys()].filter((edit) => !element || element.contains(edit.element));
  }

  has(edit: PendingEdit): boolean {
    return this.#states.has(edit);
  }

  /** Whether the user is typing an edit inside `element`. */
  isTypedIn(element: Element): boolean {
    return this.within(element).some((edit) => edit.commit && holdsFocus(edit.element));
  }

  isUnsent(edit: PendingEdit): boolean {
    const state = this.#states.get(edit);
    return Boolean(state && !state.update && !state.error);
  }

  isSending(edit: PendingEdit): boolean {
    return Boolean(this.#states.get(edit)?.isSending);
  }

  /** Keeps an edit without sending it: it is still being typed, or stands for no value. */
  hold(edit: PendingEdit, error?: Error): void {
    this.#refusedClick = undefined;
    this.#states.set(edit, { error });
    this.onChange();
  }

  /** For a click that is no update of the value, such as on Reset. */
  perform(edit: PendingEdit, write: () => Promise<void>): Promise<void> {
    const state: State = {};
    this.#refusedClick = undefined;
    this.#states.set(edit, state);
    return this.#attempt([[edit, state]], write);
  }

  async send(edit: PendingEdit, update: Update): Promise<void> {
    this.#refusedClick = undefined;
    const state: State = { update, error: this.#states.get(edit)?.error };
    this.#states.set(edit, state);
    await this.#attempt([[edit, state]]);
    // Two fields of one value may only fit together.
    const refused = this.#refused();
    if (this.#states.get(edit) === state && refused.length > 1) await this.#attempt(refused);
  }

  /** Sends what is still being typed. Fields go before the new entries that they are part of. */
  commit(): void {
    for (const edit of this.within().reverse()) if (this.isUnsent(edit)) edit.commit?.();
  }

  /** After another setting has changed, the reasons for a refusal may be gone. */
  retry(): void {
    if (this.#refusedClick) this.drop([]);
    for (const refused of this.#refused()) this.#attempt([refused]);
  }

  /** `keep` and `forget` do not redraw the row, so an editor can call them while it is drawn. */
  keep(edit: PendingEdit): void {
    this.#states.set(edit, {});
  }

  forget(edits: readonly PendingEdit[], accepted = false): void {
    for (const edit of edits) if (this.#states.delete(edit)) edit.end?.(accepted);
  }

  forgetRefusedClick(): void {
    this.#refusedClick = undefined;
  }

  drop(edits: readonly PendingEdit[] = this.within()): void {
    this.#refusedClick = undefined;
    this.forget(edits);
    this.onChange();
  }

  #refused(): Batch {
    return [...this.#states].filter(([, { update, error, isSending }]) => update && error && !isSending);
  }

  #attempt(batch: Batch, write = this.#write): Promise<void> {
    this.unanswered++;
    for (const [, state] of batch) state.isSending = true;
    this.answered = write(batch.flatMap(([, { update }]) => update ?? [])).then(
      () => this.#settle(batch),
      (error: Error) => this.#settle(batch, error),
    );
    return this.answered;
  }

  #settle(batch: Batch, error?: Error): void {
    this.unanswered--;
    for (const [edit, state] of batch) {
      state.isSending = false;
      if (this.#states.get(edit) !== state) continue;
      if (error && edit.commit) {
        // When several are refused together, each keeps the reason that it had alone.
        if (batch.length === 1) state.error = error;
        continue;
      }
      this.#states.delete(edit);
      if (error) this.#refusedClick = [edit, error];
      edit.end?.(!error, error);
    }
    this.onChange();
  }
}
