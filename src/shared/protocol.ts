// What travels between a page and main. Messages are strings, which contextBridge copies far faster than objects.
import type { ErrorCode, SettingPath } from './errors.ts';
import type { Keys } from './paths.ts';
import { fromTagged, toTagged } from './tagged.ts';
import type { Problem, Source } from './types.ts';

/** The global that the preload exposes. */
export const BRIDGE = 'electronSettingsService';
/** Set in main's environment once it answers, so that a preload can tell without a call that would hang. */
export const SERVING = 'ELECTRON_SETTINGS_SERVICE';
export const CONNECT = 'electron-settings-service:connect';
export const MESSAGE = 'electron-settings-service:message';
export const ASK = 'electron-settings-service:ask';
export const CLOSE = 'electron-settings-service:close';

export type HostKind = 'settings' | 'secrets';

/** A page's line to one store. */
export interface Link {
  /** An `Answer` with the store's first words: for settings, a `Snapshot`. */
  greeting: string;
  /** Sends a list of `WriteRequest`s. Their results come back in order, inside `Notice`s. */
  send(message: string): void;
  /** Sends one question, `[name, ...arguments]`, and resolves to its `Answer`. */
  ask(message: string): Promise<string>;
  close(): void;
}

export interface Bridge {
  connect(kind: HostKind, name: string, receive: (message: string) => void): Link;
}

export type WireError = [code: ErrorCode, message: string, path?: SettingPath];

export interface Answer<T = unknown> {
  value?: T;
  error?: WireError;
}

/** `open` says that paths may go on inside the value. The default is left out while it is the value. */
export type SettingSnapshot = [source: Source, open: boolean, value: unknown, defaultValue?: unknown];

export interface GroupSnapshot {
  [key: string]: GroupSnapshot | SettingSnapshot;
}

export interface Snapshot {
  root: GroupSnapshot;
  problems: readonly Problem[];
}

export type Entry = [path: Keys, value: unknown];

/** `seen` makes a set conditional: it counts the notices that the page had when it computed the value. */
export type WriteRequest = [kind: 'set', entries: Entry[], seen?: number] | [kind: 'reset', path: Keys];

export type WriteResult = 'accepted' | 'conflict' | WireError;

export interface Notice {
  changes?: [path: Keys, source: Source, value: unknown][];
  results?: WriteResult[];
  /** Main no longer knows this link, and refuses all that was sent over it. */
  closed?: WireError;
  problems?: readonly Problem[];
}

export function pack(message: unknown): string {
  return JSON.stringify(toTagged(message));
}

export function unpack<T>(message: string): T {
  return fromTagged(JSON.parse(message)) as T;
}
