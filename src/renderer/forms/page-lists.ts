// The lists of choices that a page can read, and main cannot. Main says which ones the schema asks for.
import type { PageLists } from '../../shared/description.ts';

/** The Local Font Access API, which TypeScript has no types for. */
const page = globalThis as { queryLocalFonts?(): Promise<{ family: string }[]> };

const READERS = {
  fonts: async () => (await page.queryLocalFonts?.())?.map(({ family }) => family),
  devices: async () =>
    (await globalThis.navigator?.mediaDevices?.enumerateDevices())?.map(({ kind, deviceId, label }) => [
      kind,
      deviceId,
      label,
    ]),
};

export async function readPageLists(names: readonly (keyof PageLists)[]): Promise<PageLists> {
  return Object.fromEntries(
    await Promise.all(names.map(async (name) => [name, await READERS[name]().catch(console.warn)])),
  );
}
