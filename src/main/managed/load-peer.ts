import { SettingsError } from '../../shared/errors.ts';
import { type Peers, requirePeer } from './peers.ts';

const PLIST_PEERS = 'bplist-parser plist@3';
const NEEDS = {
  'native-reg': { method: 'openKey', install: 'native-reg' },
  'bplist-parser': { method: 'parseBuffer', install: PLIST_PEERS },
  plist: { method: 'parse', install: PLIST_PEERS },
};

/** Throws an error that says what to install. */
export function loadPeer<Name extends keyof Peers>(name: Name): Peers[Name] {
  const { method, install } = NEEDS[name];
  const peer: unknown = requirePeer(name);
  const loaded = peer as Record<string, unknown> | undefined;
  // A bundler may put an empty module in the place of a missing one.
  if (typeof loaded?.[method] === 'function') return peer as Peers[Name];
  const cause = String(loaded?.message ?? 'it is empty').split('\n')[0];
  const remedy = `The app's developers must run \`npm install ${install}\`, and ship it outside the bundle.`;
  throw new SettingsError('file-unreadable', `The package ${name} did not load (${cause}). ${remedy}`);
}

/** Why a peer cannot be used, if so. */
export function lackOf(name: keyof Peers): string | undefined {
  try {
    loadPeer(name);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}
