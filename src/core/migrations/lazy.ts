// Built as CommonJS, so that it can load a package at the moment when it is needed.
import type minVersion from 'semver/ranges/min-version.js';

/** semver's ranges take several milliseconds to load, and only a file from electron-store can hold one. */
export function requireMinVersion(): typeof minVersion {
  return require('semver/ranges/min-version.js');
}
