// Follows a text through the migrations, to learn under which keys older and newer files have it.
import { CopyOnWrite } from '../../core/data/copy-on-write.ts';
import { findOccurrencesInAnyCase } from '../../core/data/occurrences.ts';
import { SettingsData } from '../../core/data/settings-data.ts';
import type { Migrations } from '../../core/migrations/migrations.ts';
import type { Namespace } from '../../core/namespaces/namespace.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import { type Keys, startsWith } from '../../shared/paths.ts';
import { getIn, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { ifPossible } from '../storage/fs-errors.ts';

export interface History {
  readonly root: GroupField;
  readonly migrations: Migrations;
  readonly plugins: Iterable<Namespace>;
}

/** The way that one text of a file takes through the migrations. */
export interface Trail {
  /** Where the file has the text, as written. */
  readonly origin: Keys;
  readonly text: string;
  /** Its paths in each of `stagesOf`: none once a migration has deleted it, and several once one has copied it. */
  readonly pathsByStage: readonly (readonly Keys[])[];
}

/** Appended to a text, to tell it from an equal text under another key. */
const MARK = 'traced-4f1c7a';

/** The data as it is, and after each migration that is due and works. Only a plugin that has `keys` is migrated. */
export function stagesOf(data: PlainObject, keys: Keys, { root, migrations, plugins }: History): PlainObject[] {
  const stages = [data, ...afterEachMigration(data, migrations)];
  const last = stages.at(-1) as PlainObject;
  const plugin = [...plugins].find((one) => startsWith(keys, one.root.keys));
  const part = plugin && new SettingsData(root, last).get(plugin.root.keys);
  if (!plugin || !isPlainObject(part)) return stages;
  for (const stage of afterEachMigration(part, plugin.migrations)) {
    const whole = new SettingsData(root, last);
    whole.set(plugin.root.keys, stage);
    stages.push(whole.data);
  }
  return stages;
}

/** The trails of those texts in `data` that become `value` at `keys` in some stage. */
export function trailsOf(data: PlainObject, keys: Keys, value: string, history: History): Trail[] {
  // A migration may have trimmed the text, or added to it.
  const mayBecomeValue = (text: string): boolean => text !== '' && (value.includes(text) || text.includes(value));
  return pathsOfTexts(data, mayBecomeValue).flatMap((origin) => {
    const text = getIn(data, origin) as string;
    const marked = new CopyOnWrite(data);
    marked.put(origin, text + MARK);
    const stages = stagesOf(marked.data, keys, history);
    if (!stages.some((stage) => textsAt(history.root, stage, keys).at(-1)?.includes(MARK))) return [];
    const pathsByStage = stages.map((stage) => pathsOfTexts(stage, (found) => found === text + MARK));
    return { origin, text, pathsByStage };
  });
}

/** The texts that `data` has at `keys`, in whatever spelling. The last one counts. */
export function textsAt(root: GroupField, data: PlainObject, keys: Keys): string[] {
  return findOccurrencesInAnyCase(root, data, keys).flatMap(({ value }) =>
    typeof value === 'string' && value ? value : [],
  );
}

/** The paths of all the texts in `json` that `matches` accepts. */
export function pathsOfTexts(json: unknown, matches: (text: string) => boolean, keys: Keys = []): Keys[] {
  if (typeof json === 'string') return matches(json) ? [keys] : [];
  if (typeof json !== 'object' || !json) return [];
  return Object.entries(json).flatMap(([key, inner]) => pathsOfTexts(inner, matches, [...keys, key]));
}

function afterEachMigration(data: PlainObject, migrations: Migrations): PlainObject[] {
  const stages: PlainObject[] = [];
  const keep = (stage: PlainObject): void => void stages.push(structuredClone(stage));
  ifPossible(() => migrations.run(data, migrations.versionOf(data) ?? migrations.latest, () => {}, keep));
  return stages;
}
