// Holds back what is typed into a field until the user is done with it.

export interface Held {
  take(value: unknown): void;
  /** Sends it now, as leaving the field would. */
  finish(): void;
  drop(): void;
}

/** `send` is told whether the user has left the field. */
export function hold(field: Element, send: (value: unknown, left: boolean) => void): Held {
  const life = new AbortController();
  const view = field.ownerDocument.defaultView;
  let latest: unknown;
  /** The latest that is not a word half composed in an input method. */
  let whole: [unknown] | undefined;

  const finish = (left = true): void => whole && send(whole[0], left);
  const onKey = ({ keyCode }: KeyboardEvent): void => {
    // The Enter that ends a composed word has another code.
    if (keyCode === 13 && !field.matches('textarea, [contenteditable]')) finish(false);
  };
  field.addEventListener('compositionend', () => (whole = [latest]), life);
  field.addEventListener('blur', () => finish(), life);
  (field as HTMLElement).addEventListener('keydown', onKey, life);
  for (const event of ['beforeunload', 'pagehide']) view?.addEventListener(event, () => finish(false), life);

  return {
    take(value) {
      latest = value;
      // A framework hands over the value without its event.
      if (!(view?.event as InputEvent | undefined)?.isComposing) whole = [value];
    },
    finish,
    drop: () => life.abort(),
  };
}
