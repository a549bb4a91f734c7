// What a form says about a setting besides its value: whether it is locked, changed, or invalid in a draft.
import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import { type Keys, keysNamedBy, startsWith, toKeys } from '../../shared/paths.ts';
import { settingsIn } from '../../shared/tree.ts';
import type { UntypedSettings } from '../../shared/types.ts';
import { isEqual } from '../../shared/values.ts';
import { connectionOf, fullKeys, requireConnection } from './connection.ts';

type Readable = Pick<UntypedSettings<unknown>, 'get' | 'inspect'>;

/** A setting at or under some path. A merged record takes each entry from a layer of its own. */
interface Part {
  readonly keys: Keys;
  readonly isMergedRecord: boolean;
}

function partsAt(settings: Readable, path: SettingPath): Part[] {
  const connection = requireConnection(settings);
  const [node, inner] = connection.mirror.tree.locate(fullKeys(connection, path));
  if (inner.length > 0) return [{ keys: toKeys(path), isMergedRecord: false }];
  return settingsIn(node).map(({ keys, sources }) => ({
    keys: keys.slice(connection.at.length),
    isMergedRecord: sources !== undefined,
  }));
}

/** Whether a policy leaves nothing at `path` to change. A merged record is only ever locked by the entry. */
export function isLocked(settings: Readable, path: SettingPath): boolean {
  return (
    settings.inspect(path).locked &&
    partsAt(settings, path).every(({ keys, isMergedRecord }) => !isMergedRecord && settings.inspect(keys).locked)
  );
}

/** The user's own values at or under `path`: whole settings, and entries of merged records. */
export function userValues(settings: Readable, path: SettingPath): [keys: Keys, value: unknown][] {
  return partsAt(settings, path)
    .flatMap(({ keys, isMergedRecord }) =>
      isMergedRecord ? Object.keys(settings.get(keys) ?? {}).map((key) => [...keys, key]) : [keys],
    )
    .filter((keys) => settings.inspect(keys).source === 'user')
    .map((keys) => [keys, settings.get(keys)]);
}

/** A stored value that equals its default is not a change: a file that electron-store wrote holds every default. */
export function isChanged(settings: Readable, path: SettingPath): boolean {
  return userValues(settings, path).some(([keys, value]) => !isEqual(value, settings.inspect(keys).defaultValue));
}

/** A draft's errors at or under `path`. A store has none, as it takes no invalid value. */
export function draftErrors(settings: object, path: SettingPath): SettingsError[] {
  const connection = connectionOf(settings);
  if (!connection?.staging) return [];
  const keys = fullKeys(connection, path);
  return connection.staging.errors.filter((error) => startsWith(keysNamedBy(error), keys));
}
