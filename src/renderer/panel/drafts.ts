// The edits of one setting that main has not accepted. Each is sent by itself, so a bad entry holds up no other.
import { holdsFocus } from './dom.ts';

/** Makes the edited value from whichever is the latest. Throws a `Mistake` if it cannot. */
export type Change = (value: unknown) => unknown;

export interface Draft {
  /** Its field, or what holds its fields. */
  readonly element: HTMLElement;
  /** Only what is typed has this, and only that outlasts a refusal: a click is taken back. */
  commit?(): void;
  /** Whether a refusal that blames `field` is not worth showing yet. */
  excuses?(field: Element): boolean;
  /** It was accepted, or else dropped. */
  end?(accepted: boolean): void;
}

interface State {
  readonly change?: Change;
  error?: Error | undefined;
  sending?: boolean;
}

export class Drafts {
  /** How many writes main has yet to answer. */
  unanswered = 0;
  /** Redraws the row. */
  readonly onChange: () => void;
  readonly #states = new Map<Draft, State>();
  readonly #write: (change: Change) => Promise<void>;
  #answered: Promise<unknown> | undefined;
  #refusedClick: [Draft, Error] | undefined;

  constructor(write: (change: Change) => Promise<void>, onChange: () => void) {
    this.#write = write;
    this.onChange = onChange;
  }

  get errors(): [Draft, Error][] {
    const typed = [...this.#states].flatMap(([draft, { error }]): [Draft, Error][] => (error ? [[draft, error]] : []));
    return this.#refusedClick ? [this.#refusedClick, ...typed] : typed;
  }

  /** Those inside `element`, or all. */
  within(element?: Element): Draft[] {
    return [...this.#states.keys()].filter((draft) => !element || element.contains(draft.element));
  }

  has(draft: Draft): boolean {
    return this.#states.has(draft);
  }

  /** Whether the user is at work on a draft inside `element`. */
  isTypedIn(element: Element): boolean {
    return this.within(element).some((draft) => draft.commit && holdsFocus(draft.element));
  }

  isUnsent(draft: Draft): boolean {
    const state = this.#states.get(draft);
    return Boolean(state && !state.change && !state.error);
  }

  /** While the draft is on its way, resolves when it has been answered. */
  answerTo(draft: Draft): Promise<unknown> | undefined {
    return this.#states.get(draft)?.sending ? this.#answered : undefined;
  }

  /** Keeps a draft without sending it: it is still being typed, or stands for no value. */
  hold(draft: Draft, error?: Error): void {
    this.#refusedClick = undefined;
    this.#states.set(draft, { error });
    this.onChange();
  }

  /** For a click that is no change of the value, such as on Reset. */
  perform(draft: Draft, write: () => Promise<void>): Promise<void> {
    const state: State = {};
    this.#refusedClick = undefined;
    this.#states.set(draft, state);
    return this.#attempt([[draft, state]], write);
  }

  async send(draft: Draft, change: Change): Promise<void> {
    this.#refusedClick = undefined;
    const state: State = { change, error: this.#states.get(draft)?.error };
    this.#states.set(draft, state);
    await this.#attempt([[draft, state]]);
    // Two fields of one value may only fit together.
    const refused = this.#refused();
    if (this.#states.get(draft) === state && refused.length > 1) await this.#attempt(refused);
  }

  /** Sends what is still being typed. Fields go before the new entries that they are part of. */
  commit(): void {
    for (const draft of this.within().reverse()) if (this.isUnsent(draft)) draft.commit?.();
  }

  retry(): void {
    for (const refused of this.#refused()) this.#attempt([refused]);
  }

  /** This and `forget` do not redraw the row, so an editor can call them while it is drawn. */
  keep(draft: Draft): void {
    this.#states.set(draft, {});
  }

  forget(drafts: readonly Draft[], accepted = false): void {
    for (const draft of drafts) if (this.#states.delete(draft)) draft.end?.(accepted);
  }

  forgetRefusedClick(): void {
    this.#refusedClick = undefined;
  }

  drop(drafts: readonly Draft[] = this.within()): void {
    this.#refusedClick = undefined;
    this.forget(drafts);
    this.onChange();
  }

  #refused(): [Draft, State][] {
    return [...this.#states].filter(([, { change, error, sending }]) => change && error && !sending);
  }

  #attempt(batch: readonly [Draft, State][], write = this.#write): Promise<void> {
    this.unanswered++;
    for (const [, state] of batch) state.sending = true;
    const settle = (error?: Error): void => {
      this.unanswered--;
      for (const [draft, state] of batch) {
        state.sending = false;
        if (this.#states.get(draft) !== state) continue;
        if (error && draft.commit) {
          if (batch.length === 1) state.error = error;
          continue;
        }
        this.#states.delete(draft);
        if (error) this.#refusedClick = [draft, error];
        draft.end?.(!error);
      }
      this.onChange();
    };
    const written = write((value) => batch.reduce((next, [, { change }]) => change?.(next), value));
    const answered = written.then(() => settle(), settle);
    this.#answered = answered;
    return answered;
  }
}
