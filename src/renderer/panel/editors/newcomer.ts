// A new entry, or a variant that was just chosen. It may need several fields filled in before main can accept it,
// so until then its value lives here, and its fields edit that.
import { holdsFocus, isComposing } from '../dom.ts';
import type { Change, Draft } from '../drafts.ts';
import type { EditorHost } from './editor.ts';

export interface Newcomer<Value> {
  /** Undefined once it is accepted or dropped. */
  readonly pending: { value: Value } | undefined;
  /** With `touched`, leaving it as it is offers it to main. */
  begin(value: Value, touched: boolean): void;
  /** Sends it to main. */
  offer(): Promise<void>;
  drop(): void;
  /** Passes on a field's edit, or takes it in while pending. With `more`, there is surely more to fill in. */
  send(draft: Draft, change: (value: Value) => Value, more?: boolean): Promise<void>;
}

interface Options<Value> {
  readonly element: HTMLElement;
  /** The change that adds it to the host's value. */
  add(value: Value): Change;
  /** The change that edits it once it is there. */
  edit(draft: Draft, change: (value: Value) => Value): Promise<void>;
  /** Its value has changed, while pending. */
  redraw(): void;
  end(value: Value, accepted: boolean): void;
}

export function createNewcomer<Value>(host: EditorHost, options: Options<Value>): Newcomer<Value> {
  const { drafts } = host;
  const { element } = options;
  /** The fields that the user is done with. Enter says so of all. */
  let done = new Set<Element>();
  let isTouched = false;
  let pending: { value: Value } | undefined;

  const offer = async (): Promise<void> => pending && host.send(own, options.add(pending.value));
  const own: Draft = {
    element,
    commit: () => isTouched && offer(),
    excuses: (field) => holdsFocus(element) && !done.has(field) && !done.has(element),
    end(accepted) {
      const ended = pending;
      pending = undefined;
      if (ended) options.end(ended.value, accepted);
    },
  };

  element.addEventListener('focusout', ({ relatedTarget }) => {
    if (drafts.isUnsent(own) && !element.contains(relatedTarget as Node | null)) own.commit?.();
  });
  element.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || isComposing(event) || !(event.target as Element).matches('[part=input]:not(textarea)'))
      return;
    done.add(element);
    if (pending && !drafts.answerTo(own)) own.commit?.();
  });

  async function send(draft: Draft, change: (value: Value) => Value, more = false): Promise<void> {
    // Sent again before the answer, it would be added twice.
    const answer = drafts.answerTo(own);
    if (answer) return answer.then(() => send(draft, change, more));
    if (!pending) return options.edit(draft, change);
    try {
      pending.value = change(pending.value);
    } catch (error) {
      return drafts.hold(draft, error as Error);
    }
    isTouched = true;
    done.add(draft.element);
    drafts.forget([draft], true);
    options.redraw();
    return more ? drafts.hold(own) : offer();
  }

  return {
    get pending() {
      return pending;
    },
    begin(value, touched) {
      pending = { value };
      done = new Set();
      isTouched = touched;
      drafts.keep(own);
    },
    offer,
    drop: () => drafts.forget([own]),
    send,
  };
}
