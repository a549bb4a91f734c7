// What bindings and the panel need beyond the public calls. Each function takes a store or a draft alike.
import { type SettingPath, SettingsError } from '../../shared/errors.ts';
import { listen } from '../../shared/events.ts';
import { type Keys, toKeys } from '../../shared/paths.ts';
import type { Unsubscribe } from '../../shared/types.ts';
import { ask } from '../link.ts';
import { connectionInternals, type MirrorConnection } from '../page-settings.ts';
import type { DraftField, DraftMembership, Staging } from './staging.ts';

export interface Connection extends MirrorConnection {
  /** The unsaved changes, if the handle is a draft. */
  readonly staging?: Staging;
}

/** Undefined for an object that only imitates the page's calls, such as an app's mock. */
export function connectionOf(settings: object): Connection | undefined {
  return connectionInternals.of(settings);
}

export function requireConnection(settings: object): Connection {
  const connection = connectionOf(settings);
  if (connection) return connection;
  throw new SettingsError('invalid-option', 'Give the result of connectSettings() or createTestSettings().');
}

/** The keys of `path` from the root of the store. */
export function fullKeys({ at }: Connection, path: SettingPath): Keys {
  return [...at, ...toKeys(path)];
}

/**
 * Hears of more than `subscribe` does: also of a new lock or source, of problems, and of a draft's errors.
 * `concerned` has the full keys of the settings that the news is about.
 */
export function watchSettings(settings: object, listener: (concerned: readonly Keys[]) => void): Unsubscribe {
  const connection = connectionOf(settings);
  if (!connection) return () => {};
  if (connection.staging) return connection.staging.watch(({ concerned }) => listener(concerned));
  return listen(connection.mirror.watchers, (values) => listener([...values.keys()].map(({ keys }) => keys)));
}

/** Resolves when main has answered every write, also those that are made meanwhile. */
export async function whenAnswered(settings: object): Promise<void> {
  const { mirror, staging } = requireConnection(settings);
  const writer = staging ?? mirror;
  let awaited: unknown;
  while (awaited !== writer.answered) {
    awaited = writer.answered;
    await awaited;
  }
}

/** Whether `path` is a setting or a group. A plugin's settings go a moment before main's new description says so. */
export function settingExists(settings: object, path: SettingPath): boolean {
  const connection = requireConnection(settings);
  try {
    const [, inner] = connection.mirror.tree.locate(fullKeys(connection, path));
    return inner.length === 0;
  } catch {
    return false;
  }
}

export function askMain<Answer>(settings: object, ...question: unknown[]): Promise<Answer> {
  return ask(requireConnection(settings).mirror.link, ...question);
}

/** Makes `field` part of a draft. Does nothing for a store, which has no Save to wait for. */
export function joinDraft(settings: object, field: DraftField): DraftMembership {
  return connectionOf(settings)?.staging?.join(field) ?? { report() {}, leave() {} };
}
