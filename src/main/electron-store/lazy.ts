// What only a store with `schema`, `migrations` or `renderers` needs. This file is built as CommonJS, as ../lazy.ts is.
// It is separate from that file so that an app's bundler adds these packages only to apps that use the adapter.
import type { Ajv } from 'ajv';
import type { FormatsPlugin } from 'ajv-formats';
import type * as Semver from 'semver';
import type * as PageHost from './page-host.ts';

export function requireAjv2020(): typeof Ajv {
  return require('ajv/dist/2020.js');
}

export function requireAjvDraft7(): typeof Ajv {
  return require('ajv');
}

export function requireAjvFormats(): FormatsPlugin {
  return require('ajv-formats');
}

export function requireSemver(): typeof Semver {
  return require('semver');
}

export function requirePageHost(): typeof PageHost {
  // The built ./page-host.ts. Naming that file itself would make the build load it, and zod, with this file.
  return require('./electron-store-page-host.cjs');
}
