import { isDeepStrictEqual } from 'node:util';
import type { GroupField } from '../../core/schema/fields.ts';
import type { ProvidedData, ProviderAddress } from '../layers/provider.ts';

const POLL_MS = 2000;
/** A policy refresh removes everything and writes it again. So a change counts once a second look agrees. */
const SETTLE_MS = 500;
/** What never stands still must arrive too. */
const MAX_LOOKS = 4;

export interface Polled<State> {
  readonly name: string;
  /** What the provider holds. Never throws: what cannot be read is taken from `known`, and marked. */
  look(known: State | undefined): State;
  read(state: State, root: GroupField): ProvidedData;
}

/** A provider that is followed by looking at it again and again. */
export function polledProvider<State>({ name, look, read }: Polled<State>): ProviderAddress {
  return (onChange) => {
    let state = look(undefined);
    let timer = setTimeout(poll, POLL_MS).unref();

    function poll(before?: State, looks = 1): void {
      const seen = look(state);
      const isChanged = !isDeepStrictEqual(seen, state);
      const isSettled = (looks > 1 && isDeepStrictEqual(seen, before)) || looks === MAX_LOOKS;
      const waits = isChanged && !isSettled;
      timer = (waits ? setTimeout(poll, SETTLE_MS, seen, looks + 1) : setTimeout(poll, POLL_MS)).unref();
      if (!isChanged || waits) return;
      state = seen;
      // Last, since a listener may dispose of the settings.
      onChange();
    }

    return { name, read: (root) => read(state, root), close: () => clearTimeout(timer) };
  };
}
