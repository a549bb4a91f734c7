// Loads the page host, and zod with it, only for a store with `renderers`. This file is built as CommonJS, as ./lazy.ts is.
import type * as PageHost from './page-host.ts';

export function requirePageHost(): typeof PageHost {
  return require('./page-host.ts');
}
