// What travels between a page and main. Messages are strings, which contextBridge copies far faster than objects.
import type { Edit, EditedItem } from './edits.ts';
import type { ErrorCode, SettingPath } from './errors.ts';
import type { Keys } from './paths.ts';
import { fromTagged, toTagged } from './tagged.ts';
import type { EntrySources } from './tree.ts';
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

/** A page's connection to one store. */
export interface Link {
  /** An `Answer` with the store's first message: for settings, a `Snapshot`. */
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

export type WireError = [code: ErrorCode, message: string, path?: SettingPath | undefined, userMessage?: string];

export interface Answer<T = unknown> {
  value?: T;
  error?: WireError;
}

/** What a page is told of a setting or, with `children`, a group. See `Setting` and `Group`. */
export interface NodeSnapshot {
  children?: Record<string, NodeSnapshot>;
  open?: boolean | 'list';
  /** Left out while it is "default", and so is `value`. */
  source?: Source;
  sources?: EntrySources;
  value?: unknown;
  defaultValue?: unknown;
  atStart?: [value?: unknown];
}

export interface Snapshot {
  root: NodeSnapshot;
  problems: readonly Problem[];
}

/**
 * Sets the value at a full path. It carries what the page expects to find: the `item` of the list that the path goes
 * into, and for an update the value that it started from.
 */
export type WireEdit = [path: Keys, value: unknown, item?: unknown, before?: unknown];

/** `id` counts the page's writes. One that is answered with "conflict" is sent again under the same `id`. */
export type WriteRequest = [kind: Edit['kind'], edits: WireEdit[], id: number];

export type WriteResult = 'accepted' | 'conflict' | WireError;

export interface Notice {
  /** Plugins that have come or, without `children`, gone. */
  shapes?: [path: Keys, node: NodeSnapshot][];
  changes?: [path: Keys, source: Source, value: unknown, sources?: EntrySources][];
  results?: WriteResult[];
  /** Forms should ask for the description again. */
  descriptionExpired?: true;
  /** Main no longer knows this link, and refuses all that was sent over it. */
  closed?: WireError;
  problems?: readonly Problem[];
  /** Those of `problems` that are new. */
  arisen?: readonly Problem[];
}

/**
 * One setting that a draft would change, as the questions `checkDraft` and `commitDraft` carry it. An `update` has the
 * saved value that it started from, and is not committed once that has changed.
 */
export type StagedSetting = [
  kind: 'set' | 'update' | 'reset',
  path: Keys,
  value?: unknown,
  before?: unknown,
  editedItems?: readonly EditedItem[],
];

/** What main makes of one `StagedSetting`. */
export interface StagedResult {
  /** What the setting would be after a commit. Absent if the value is refused. */
  after?: { value?: unknown; source: Source; sources?: EntrySources | undefined };
  /** One for each bad field inside the value. */
  errors?: WireError[];
  /** The page may not write this setting, whatever the value. */
  refusal?: WireError;
}

export interface DraftAnswer {
  /** In the order of the question. */
  results: StagedResult[];
  /** From the refinements across settings. */
  ruleErrors: WireError[];
  /** Whether the draft was written. It is not if anything is refused, or if an update started from an old value. */
  committed: boolean;
}

export function pack(message: unknown): string {
  return JSON.stringify(toTagged(message));
}

export function unpack<T>(message: string): T {
  return fromTagged(JSON.parse(message)) as T;
}
