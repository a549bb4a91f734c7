// Follows a text through the migrations, to learn under which keys older and newer files have it.

import { Draft } from '../../core/data/draft.ts';
import { View } from '../../core/data/view.ts';
import type { Migrations } from '../../core/migrations/migrations.ts';
import type { Plugin } from '../../core/migrations/plugin-parts.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import { type Keys, startsWith } from '../../shared/paths.ts';
import { type Fields, getIn, isPlainObject } from '../../shared/values.ts';
import { ifPossible } from '../storage/fs-errors.ts';

export interface History {
  readonly root: GroupField;
  readonly migrations: Migrations;
  readonly plugins: Iterable<Plugin>;
}

export interface Trail {
  /** Where the file has the text, as written. */
  readonly origin: Keys;
  readonly text: string;
  /** Where it is after each migration. */
  readonly places: readonly Keys[];
  /** Where it is after the last: nowhere if it was deleted, and in several places if it was copied. */
  readonly ends: readonly Keys[];
}

const MARK = 'traced-4f1c7a';

/** The data as it is, and after each migration that is due and works. Only a plugin that has `keys` is migrated. */
export function stagesOf(data: Fields, keys: Keys, { root, migrations, plugins }: History): Fields[] {
  const stages = [data, ...migrated(data, migrations)];
  const last = stages.at(-1) as Fields;
  const plugin = [...plugins].find((one) => startsWith(keys, one.root.keys));
  const part = plugin && new View(root, last).get(plugin.root.keys);
  if (!plugin || !isPlainObject(part)) return stages;
  for (const stage of migrated(part, plugin.migrations)) {
    const view = new View(root, last);
    view.set(plugin.root.keys, stage);
    stages.push(view.data);
  }
  return stages;
}

/** Of the texts in `data`, those that become `value` at `keys`. An equal text elsewhere is told apart by a mark. */
export function trailsOf(data: Fields, keys: Keys, value: string, history: History): Trail[] {
  return placesOf(data, (text) => text !== '' && (value.includes(text) || text.includes(value))).flatMap((origin) => {
    const text = getIn(data, origin) as string;
    const marked = new Draft(data);
    marked.put(origin, text + MARK);
    const stages = stagesOf(marked.data, keys, history);
    if (!stages.some((stage) => textsAt(history.root, stage, keys).at(-1)?.includes(MARK))) return [];
    const places = stages.map((stage) => placesOf(stage, (found) => found === text + MARK));
    return { origin, text, places: places.flat(), ends: places.at(-1) ?? [] };
  });
}

/** In whatever spelling. The last one counts. */
export function textsAt(root: GroupField, data: Fields, keys: Keys): string[] {
  return new View(root, data).find(keys).flatMap(({ value }) => (typeof value === 'string' && value ? value : []));
}

export function placesOf(json: unknown, fits: (text: string) => boolean, keys: Keys = []): Keys[] {
  if (typeof json === 'string') return fits(json) ? [keys] : [];
  if (typeof json !== 'object' || !json) return [];
  return Object.entries(json).flatMap(([key, inner]) => placesOf(inner, fits, [...keys, key]));
}

function migrated(data: Fields, migrations: Migrations): Fields[] {
  const stages: Fields[] = [];
  const keep = (stage: Fields): void => void stages.push(structuredClone(stage));
  ifPossible(() => migrations.run(data, migrations.versionOf(data) ?? migrations.latest, () => {}, keep));
  return stages;
}
