// The packages that only a store with `schema` or `migrations` needs. This file is built as CommonJS, as ../lazy.ts is.
// It is separate from that file so that an app's bundler adds these packages only to apps that use the adapter.
import type { Ajv } from 'ajv';
import type { FormatsPlugin } from 'ajv-formats';
import type * as Semver from 'semver';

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
