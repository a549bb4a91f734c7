// Main's description of a store's schema. It is asked for once, and again when it may have changed.
import type { Description } from '../../shared/description.ts';
import { listen } from '../../shared/events.ts';
import type { Unsubscribe } from '../../shared/types.ts';
import { ask } from '../link.ts';
import type { Mirror } from '../mirror.ts';
import { requireConnection } from './connection.ts';
import { readPageLists } from './page-lists.ts';

/** Describes the whole store, whichever path `settings` starts at. */
export function loadDescription(settings: object): Promise<Description> {
  const { mirror } = requireConnection(settings);
  if (mirror.description) return mirror.description.answer;

  const request: Mirror['description'] = { answer: askForDescription(mirror) };
  mirror.description = request;
  request.answer.then(
    (description) => {
      request.loaded = description;
      if (description.expires) watchMachine(mirror);
    },
    // The caller gets the error, and the next one asks again.
    () => (mirror.description = undefined),
  );
  return request.answer;
}

async function askForDescription({ link }: Mirror): Promise<Description> {
  const description = await ask<Description>(link, 'describe');
  return description.needs ? ask(link, 'describe', await readPageLists(description.needs)) : description;
}

/** A font or a display comes while the user is in another window, and a device at any time. */
function watchMachine({ expireDescription }: Mirror): void {
  // Adding the same listener again does nothing.
  globalThis.addEventListener?.('focus', expireDescription);
  globalThis.navigator?.mediaDevices?.addEventListener('devicechange', expireDescription);
}

/** The description, if main has already given it. */
export function loadedDescription(settings: object): Description | undefined {
  return requireConnection(settings).mirror.description?.loaded;
}

/** Calls `listener` when the description is out of date, and should be loaded again. */
export function watchDescription(settings: object, listener: () => void): Unsubscribe {
  const { mirror } = requireConnection(settings);
  const unsubscribe = listen(mirror.descriptionListeners, listener);
  return () => {
    unsubscribe();
    // The next form should get new results. A hook that only subscribes anew is back before this runs.
    setTimeout(
      () => mirror.descriptionListeners.size === 0 && mirror.description?.loaded?.expires && mirror.expireDescription(),
    );
  };
}
