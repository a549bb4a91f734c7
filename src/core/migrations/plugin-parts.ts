// A plugin's part of a file has a `$version` and migrations of its own.
import { type Keys, toPath } from '../../shared/paths.ts';
import { type Fields, isPlainObject } from '../../shared/values.ts';
import { Draft } from '../data/draft.ts';
import { readValues } from '../data/read-values.ts';
import { View } from '../data/view.ts';
import type { Finding } from '../problems.ts';
import { encode } from '../schema/encode.ts';
import type { GroupField } from '../schema/fields.ts';
import type { Migrations } from './migrations.ts';
import { type Upgrade, upgrade } from './upgrade.ts';

export interface Plugin {
  /** Its keys start at the app's root. */
  readonly root: GroupField;
  readonly migrations: Migrations;
}

export interface UpgradedParts {
  readonly data: Fields;
  readonly migrated: Map<Plugin, Upgrade>;
  /** The plugins whose part is newer than they are, or whose migration threw. Their parts are as they were. */
  readonly stuck: Map<Plugin, Finding>;
}

/** Where `isByHand` says so, a part without `$version` was written for the plugin as it is. */
export function upgradeParts(
  root: GroupField,
  plugins: Iterable<Plugin>,
  data: Fields,
  file: string,
  isByHand: (plugin: Plugin) => boolean = () => false,
): UpgradedParts {
  const view = new View(root, data);
  const parts: Omit<UpgradedParts, 'data'> = { migrated: new Map(), stuck: new Map() };
  for (const plugin of plugins) {
    const { keys } = plugin.root;
    const part = view.get(keys);
    if (!isPlainObject(part) || Object.keys(part).length === 0 || (part.$version === undefined && isByHand(plugin)))
      continue;
    const result = upgrade(part, plugin.migrations, file, keys);
    if ('code' in result) parts.stuck.set(plugin, { ...result, path: toPath(keys), field: plugin.root });
    else if (result.from) {
      view.set(keys, result.data);
      parts.migrated.set(plugin, result);
    }
  }
  return { ...parts, data: view.data };
}

export function stampParts(root: GroupField, plugins: Iterable<Plugin>, data: Fields): Fields {
  const view = new View(root, data);
  for (const {
    root: { keys },
    migrations,
  } of plugins) {
    const part = view.get(keys);
    if (isPlainObject(part) && part.$version !== migrations.latest) view.set(keys, migrations.stamp(part));
  }
  return view.data;
}

/** Where a plugin works while its own part must be left alone: "clock@1.0.0" beside "clock". */
export function asideKeys({ root: { keys }, migrations }: Plugin): Keys {
  return [...keys.slice(0, -1), `${keys.at(-1)}@${migrations.latest}`];
}

/** Lets each plugin's part and the one beside it change places. Done twice, all is as it was. */
export function swapAside(root: GroupField, plugins: Iterable<Plugin>, data: Fields): Fields {
  const view = new View(root, data);
  for (const plugin of plugins) {
    const { keys } = plugin.root;
    const own = view.get(keys) as Fields;
    const aside = view.get(asideKeys(plugin));
    view.set(keys, isPlainObject(aside) ? aside : plugin.migrations.stamp(usablePart(plugin.root, own)));
    view.set(asideKeys(plugin), own);
  }
  return view.data;
}

/** Of another version's data, the values that this one can use, and what plugins that are not loaded may. */
export function usablePart(root: GroupField, data: Fields): Fields {
  const draft = new Draft({});
  const put = (keys: Keys, json: unknown): void => draft.put(keys.slice(root.keys.length), json);
  const view = new View(root, data);
  const putHomes = (group: GroupField): void => {
    const home = group.isExtensible && view.get(group.keys);
    for (const [key, part] of Object.entries(isPlainObject(home) ? home : {})) {
      const child = group.children.get(key);
      if (!child || (child.children && child.isRoot)) put([...group.keys, key], part);
    }
    for (const child of group.children.values()) if (child.children) putHomes(child);
  };
  for (const [field, value] of readValues(root, data, {}).values) put(field.keys, encode(field, value));
  putHomes(root);
  return draft.data;
}
