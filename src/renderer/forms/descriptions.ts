// Main's description of a store's schema. It is asked for once, and again when it may have changed.
import type { Description } from '../../shared/description.ts';
import { listen } from '../../shared/events.ts';
import type { Unsubscribe } from '../../shared/types.ts';
import { ask } from '../link.ts';
import type { Mirror } from '../mirror.ts';
import { requireConnection } from './connection.ts';
import { readPageLists } from './page-lists.ts';

interface Cached {
  /** The mirror's `shapeVersion` when main was asked. */
  readonly shapeVersion: number;
  readonly answer: Promise<Description>;
  description?: Description;
}

const cache = /* @__PURE__ */ new WeakMap<Mirror, Cached>();

function cachedFor(mirror: Mirror): Cached | undefined {
  const cached = cache.get(mirror);
  return cached?.shapeVersion === mirror.shapeVersion ? cached : undefined;
}

/** Describes the whole store, whichever path `settings` starts at. */
export function loadDescription(settings: object): Promise<Description> {
  const { mirror } = requireConnection(settings);
  const known = cachedFor(mirror);
  if (known) return known.answer;

  const cached: Cached = { shapeVersion: mirror.shapeVersion, answer: askForDescription(mirror) };
  cache.set(mirror, cached);
  cached.answer.then(
    (description) => {
      cached.description = description;
      if (description.hasLists) expireWithLists(mirror);
    },
    // The caller gets the error, and the next one asks again.
    () => cache.delete(mirror),
  );
  return cached.answer;
}

async function askForDescription({ link }: Mirror): Promise<Description> {
  const description = await ask<Description>(link, 'describe');
  return description.needs ? ask(link, 'describe', await readPageLists(description.needs)) : description;
}

/** A font or a display comes while the user is in another window, and a device at any time. */
function expireWithLists(mirror: Mirror): void {
  const life = new AbortController();
  function expire(): void {
    life.abort();
    cache.delete(mirror);
    for (const listener of mirror.reshaped) listener();
  }
  globalThis.addEventListener?.('focus', expire, life);
  globalThis.navigator?.mediaDevices?.addEventListener('devicechange', expire, life);
}

/** The description, if main has already given it. */
export function loadedDescription(settings: object): Description | undefined {
  return cachedFor(requireConnection(settings).mirror)?.description;
}

/** Calls `listener` when the description is out of date, and should be loaded again. */
export function watchDescription(settings: object, listener: () => void): Unsubscribe {
  return listen(requireConnection(settings).mirror.reshaped, listener);
}
