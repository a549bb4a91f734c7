// The `renderers` option: serves a store to the app's pages.
import util from 'node:util';
import { assertKnownOptions } from '../../core/options.ts';
import type { Unsubscribe } from '../../shared/types.ts';
import { admissionFor } from '../ipc/admission.ts';
import { assertNameFree, serve } from '../ipc/server.ts';
import type { Contents } from './contents.ts';
import { requirePageHost } from './lazy-page-host.ts';
import type { CheckedOptions } from './options.ts';
import type { StoreRendererOptions } from './types.ts';

/** By the name of each store that is served: the options that decide what its pages get. */
const served = new Map<string, unknown>();

export function servePages(contents: Contents, options: CheckedOptions, renderers: StoreRendererOptions): Unsubscribe {
  assertKnownOptions('`renderers`', renderers, ['access', 'origins', 'allow']);
  const { name, file, defaults, schema, rootSchema, logger } = options;
  const { access = {}, ...frames } = renderers;
  const admission = admissionFor(frames, logger);

  // Apps call `new Store(options)` wherever they need it. The first such store serves the pages for all.
  const terms = { file, defaults, schema, rootSchema, renderers };
  if (util.isDeepStrictEqual(served.get(name), terms)) return () => {};
  assertNameFree('settings', name);

  const host = requirePageHost().createPageHost(contents, options, access);
  const stopServing = serve('settings', name, host.open, admission);
  served.set(name, terms);
  return () => {
    served.delete(name);
    stopServing();
    host.stop();
  };
}
