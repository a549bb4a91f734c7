// Holds back what is typed into a field until the user is done with it, for `commit: 'blur'`.
import { isFinishingKey } from './typing.ts';

export interface HeldText {
  /** A value that is not `isWhole` holds half a word, and is sent only once that word is complete. */
  take(value: unknown, isWhole: boolean): void;
  /** Sends the text now. */
  finish(hasLeft: boolean): void;
  drop(): void;
}

/** `send` is told whether the user has left the field. */
export function holdText(field: Element, send: (value: unknown, hasLeft: boolean) => void): HeldText {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let latest: { value: unknown } | undefined;
  let latestWhole: { value: unknown } | undefined;

  function finish(hasLeft: boolean): void {
    if (latestWhole) send(latestWhole.value, hasLeft);
  }

  field.addEventListener('compositionend', () => (latestWhole = latest), options);
  field.addEventListener('blur', () => finish(true), options);
  field.addEventListener('keydown', (event) => isFinishingKey(field, event) && finish(false), options);
  // The field may be in a portal's window, which can close by itself or with the page that owns the settings.
  for (const closing of new Set([field.ownerDocument.defaultView, globalThis.window])) {
    for (const type of ['beforeunload', 'pagehide']) closing?.addEventListener(type, () => finish(false), options);
  }

  return {
    take(value, isWhole) {
      latest = { value };
      if (isWhole) latestWhole = latest;
    },
    finish,
    drop: () => listening.abort(),
  };
}
