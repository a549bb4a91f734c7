// A new entry, or a variant that was just chosen. It may need several fields filled in before main can accept it,
// so until then its value lives here, and its fields edit that.
import { holdsFocus, isComposing } from '../dom.ts';
import type { PendingEdit } from '../pending-edits.ts';
import { applyUpdate, type Update } from '../updates.ts';
import type { EditorHost } from './editor.ts';

export interface NewValue<Value> {
  /** Undefined once it is accepted or dropped. */
  readonly unsaved: { value: Value } | undefined;
  /** With `touched`, it is offered to main when the user leaves it, even as it is. */
  begin(value: Value, touched: boolean): void;
  /** Sends it to main. */
  offer(): Promise<void>;
  drop(): void;
  /** Takes a field's edit in while unsaved, and passes it on afterwards. With `more`, there is surely more to fill in. */
  send(edit: PendingEdit, update: Update, more?: boolean): Promise<void>;
}

interface Options<Value> {
  readonly element: HTMLElement;
  /** The update that adds it to the host's value. */
  add(value: Value): Update;
  /** Sends an edit of it, once it is saved. */
  sendSaved(edit: PendingEdit, update: Update): Promise<void>;
  /** Called when it has changed while unsaved. */
  redraw(): void;
  end(value: Value, accepted: boolean): void;
}

export function createNewValue<Value>(host: EditorHost, options: Options<Value>): NewValue<Value> {
  const { pending } = host;
  const { element } = options;
  /** The fields that the user is done with. Enter says so of all. */
  let done = new Set<Element>();
  let isTouched = false;
  let unsaved: { value: Value } | undefined;

  const offer = async (): Promise<void> => unsaved && host.send(own, options.add(unsaved.value));
  const own: PendingEdit = {
    element,
    commit: () => isTouched && offer(),
    excuses: (field) => holdsFocus(element) && !done.has(field) && !done.has(element),
    end(accepted) {
      const ended = unsaved;
      unsaved = undefined;
      if (ended) options.end(ended.value, accepted);
    },
  };

  element.addEventListener('focusout', ({ relatedTarget }) => {
    if (pending.isUnsent(own) && !element.contains(relatedTarget as Node | null)) own.commit?.();
  });
  element.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || isComposing(event) || !(event.target as Element).matches('[part=input]:not(textarea)'))
      return;
    done.add(element);
    if (unsaved && !pending.isSending(own)) own.commit?.();
  });

  async function send(edit: PendingEdit, update: Update, more = false): Promise<void> {
    // Sent again before the answer, it would be added twice.
    if (pending.isSending(own)) return pending.answered.then(() => send(edit, update, more));
    if (!unsaved) return options.sendSaved(edit, update);
    try {
      unsaved.value = applyUpdate(unsaved.value, update) as Value;
    } catch (error) {
      return pending.hold(edit, error as Error);
    }
    isTouched = true;
    done.add(edit.element);
    pending.forget([edit], true);
    options.redraw();
    return more ? pending.hold(own) : offer();
  }

  return {
    get unsaved() {
      return unsaved;
    },
    begin(value, touched) {
      unsaved = { value };
      done = new Set();
      isTouched = touched;
      pending.keep(own);
    },
    offer,
    drop: () => pending.forget([own]),
    send,
  };
}
