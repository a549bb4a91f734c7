// The lists that `.meta({ choicesFrom })` and `.meta({ suggestionsFrom })` name, which only the running app knows.
import type { PageLists } from '../../shared/description.ts';
import { isPlainObject } from '../../shared/values.ts';
import { type AppFunction, callInTime } from './app-function.ts';

export interface Offer {
  readonly value: unknown;
  readonly label?: string | undefined;
}

const DEVICE_KINDS = { microphones: 'audioinput', speakers: 'audiooutput', cameras: 'videoinput' };
export const LIST_NAMES = ['fonts', 'spellCheckLanguages', 'displays', 'microphones', 'speakers', 'cameras'] as const;

type ListName = (typeof LIST_NAMES)[number];
export type ListSource = ListName | readonly unknown[] | AppFunction;

/** The lists that main reads from Electron. */
export type MainLists = { readonly [Name in ListName]?: () => Promise<readonly Offer[]> };

export function isListSource(given: unknown): given is ListSource {
  if (Array.isArray(given)) return toOffers(given) !== undefined;
  return typeof given === 'function' || LIST_NAMES.includes(given as ListName);
}

/** Undefined unless it is a list of plain values, or of `{ value, label }`. */
export function toOffers(given: unknown): Offer[] | undefined {
  if (!Array.isArray(given)) return undefined;
  const offers = given.map((one): Record<string, unknown> => (isPlainObject(one) ? one : { value: one }));
  if (!offers.every(({ value }) => typeof value === 'string' || typeof value === 'number')) return undefined;
  return offers.map(({ value, label }) => ({ value, label: typeof label === 'string' && label ? label : undefined }));
}

/** What the page has to read for this source, if anything. */
export function pageListFor(source: ListSource): keyof PageLists | undefined {
  if (source === 'fonts') return 'fonts';
  return typeof source === 'string' && source in DEVICE_KINDS ? 'devices' : undefined;
}

/** Rejects if the app's function fails, is late, or gives something else. `fromPage` is only ever sent back to its page. */
export async function readList(
  source: ListSource,
  inMain: MainLists,
  fromPage: PageLists,
): Promise<Offer[] | undefined> {
  if (source === 'fonts') return fontsIn(fromPage);
  if (pageListFor(source)) return devicesIn(fromPage, DEVICE_KINDS[source as keyof typeof DEVICE_KINDS]);
  const read = typeof source === 'string' ? inMain[source] : source;
  if (typeof read !== 'function') return toOffers(read);

  const offers = toOffers(await callInTime(read));
  if (!offers) throw new Error('It must give a list of texts, of numbers, or of { value, label }.');
  return offers;
}

/** A page that is denied the fonts is told that there are none. */
function fontsIn({ fonts }: PageLists): Offer[] | undefined {
  const offers = toOffers(fonts)?.sort((one, other) => String(one.value).localeCompare(String(other.value)));
  return offers?.length ? offers : undefined;
}

/** A page that is denied the devices gets each without an id. */
function devicesIn({ devices }: PageLists, wanted: string): Offer[] | undefined {
  if (!Array.isArray(devices) || !devices.every(Array.isArray)) return undefined;
  return toOffers(devices.filter(([kind, id]) => kind === wanted && id).map(([, value, label]) => ({ value, label })));
}
