// The parts of semver, which take several milliseconds to load. An app without migrations seldom needs one, and only a
// file from electron-store can hold a range. This file is built as CommonJS, so that it can load them when they are needed.
import type compare from 'semver/functions/compare.js';
import type valid from 'semver/functions/valid.js';
import type minVersion from 'semver/ranges/min-version.js';

export function requireCompare(): typeof compare {
  return require('semver/functions/compare.js');
}

export function requireValid(): typeof valid {
  return require('semver/functions/valid.js');
}

export function requireMinVersion(): typeof minVersion {
  return require('semver/ranges/min-version.js');
}
