// A namespace is a part of a file that has its own schema, migrations and `$version`. The app has the root, and each
// plugin has a key in one of the app's extensible groups. This finds a namespace's data in the app's.
import type { Keys } from '../../shared/paths.ts';
import { append, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { CopyOnWrite } from '../data/copy-on-write.ts';
import { findOccurrences, isWhole, type Occurrence, overlay } from '../data/occurrences.ts';
import { isUnknown, meaningOf } from '../data/spelling.ts';
import type { Migrations } from '../migrations/migrations.ts';
import { isVersion } from '../migrations/versions.ts';
import type { GroupField } from '../schema/fields.ts';
import { fold } from '../schema/key-match.ts';

export interface Namespace {
  /** Its keys start at the app's root. The app's own never holds the fields of another namespace. */
  readonly root: GroupField;
  readonly migrations: Migrations;
}

/** What a file has for one namespace. */
export interface NamespaceData {
  /** An object, unless someone has typed something else. Undefined if the file has nothing. */
  readonly json: unknown;
  /** Where the file has it, as the file spells that. */
  readonly written: Keys;
}

/** The data of the namespace at `keys`. Its name must match to the letter, as the file may be written back. */
export function findNamespaceData(app: GroupField, appData: PlainObject, keys: Keys): NamespaceData {
  return toNamespaceData(occurrencesOfName(app, appData, keys), keys);
}

/** For data that is only read, such as a policy: the name may be in any case, or the start of a flat key. */
export function findLooseNamespaceData(app: GroupField, appData: PlainObject, { root }: Namespace): NamespaceData {
  const name = fold(root.keys.at(-1) as string).split('.');
  const occurrences = membersNamedLike(app, appData, root.keys).flatMap((member) => {
    const segments = member.inner.join('.').split('.');
    if (!name.every((segment, index) => segment === fold(segments[index] ?? ''))) return [];
    const inner = segments.slice(name.length);
    // Beside a namespace "clock", an object under "clock.pro" is another one's data.
    const isOthers = inner.length > 0 && isPlainObject(member.value) && isUnknown(meaningOf(root, inner[0] as string));
    return isOthers ? [] : { ...member, inner };
  });
  return toNamespaceData(occurrences, root.keys);
}

/** A copy of `appData` with `json` as the data of the namespace at `keys`. Undefined removes it. */
export function withNamespaceData(app: GroupField, appData: PlainObject, keys: Keys, json: unknown): PlainObject {
  const occurrences = occurrencesOfName(app, appData, keys);
  const { written: target } = toNamespaceData(occurrences, keys);
  const copy = new CopyOnWrite(appData);
  const nested = isPlainObject(json) ? { ...json } : undefined;
  const obsolete: Keys[] = [];
  for (const { written, inner } of occurrences) {
    const flatKey = inner.join('.');
    if (nested && inner.length > 0 && Object.hasOwn(nested, flatKey)) {
      copy.put(written, nested[flatKey]);
      delete nested[flatKey];
    } else if (json === undefined || written !== target) {
      obsolete.push(written);
    }
  }
  if (json !== undefined) copy.put(target, nested ?? json);
  for (const written of obsolete) copy.remove(written);
  return copy.data;
}

/** The paths of all namespaces that `appData` has data for, whether they are loaded or not. */
export function namespacePathsIn(app: GroupField, appData: PlainObject): Keys[] {
  return extensibleGroupsIn(app).flatMap((group) => {
    const names = namespaceMembersOf(app, appData, group).map(({ inner }) => inner[0] as string);
    return [...new Set(names)].map((name) => [...group.keys, name]);
  });
}

/** The key under which a plugin saves while it cannot migrate its own data, such as "clock@1.0.0". */
export function sideKeyOf({ root: { keys }, migrations }: Namespace): Keys {
  return [...keys.slice(0, -1), `${keys.at(-1)}@${migrations.latest}`];
}

/** The side keys that `appData` has for a plugin, of its present version and earlier ones. */
export function sideKeysIn(app: GroupField, appData: PlainObject, { root: { keys }, migrations }: Namespace): Keys[] {
  const prefix = `${keys.at(-1)}@`;
  const isUsable = (version: string): boolean => isVersion(version) && !migrations.isNewer(version);
  return membersNamedLike(app, appData, keys)
    .map(({ inner }) => inner[0] as string)
    .filter((name) => name.startsWith(prefix) && isUsable(name.slice(prefix.length)))
    .map((name) => [...keys.slice(0, -1), name]);
}

/**
 * Where `appData` states a part of a namespace's data that a later key overrules, as a flat key may. Each `inner` is
 * the full path.
 */
export function overruledNamespaceData(app: GroupField, appData: PlainObject): Occurrence[] {
  return extensibleGroupsIn(app).flatMap((group) => {
    const byName = new Map<string, Occurrence[]>();
    for (const member of namespaceMembersOf(app, appData, group)) append(byName, member.inner[0] as string, member);
    const repeated = [...byName.values()].filter((members) => members.length > 1);
    return repeated.flatMap((members) => {
      const parts = members.map((member) => dataOf(withoutName(member)));
      const whole = parts.reduce(overlay);
      return members
        .filter((_, index) => !isEqual(overlay(whole, parts[index]), whole))
        .map((member) => ({ ...member, inner: [...group.keys, ...member.inner] }));
    });
  });
}

function extensibleGroupsIn(group: GroupField, found: GroupField[] = []): GroupField[] {
  if (!group.features.has('extensible')) return found;
  if (group.isExtensible) found.push(group);
  group.children.forEach((child) => {
    if (child.children) extensibleGroupsIn(child, found);
  });
  return found;
}

/** The members of an extensible group that are not the app's own settings. */
function namespaceMembersOf(app: GroupField, appData: PlainObject, group: GroupField): Occurrence[] {
  return membersOf(app, appData, group.keys).filter(
    ({ inner }) => meaningOf(group, inner[0] as string).field === group,
  );
}

/** Each key that the data has in the group at `groupKeys`. Its `inner` starts with that key. */
function membersOf(app: GroupField, appData: PlainObject, groupKeys: Keys): Occurrence[] {
  return findOccurrences(app, appData, groupKeys).flatMap((group) => {
    if (!isWhole(group)) return group;
    const entries = isPlainObject(group.value) ? Object.entries(group.value) : [];
    return entries.map(([key, value]) => ({ written: [...group.written, key], inner: [key], value }));
  });
}

/** By the app's data, which is never changed in place. Without it, loading many plugins would take quadratic time. */
const membersByStem = new WeakMap<PlainObject, Map<string, Map<string, Occurrence[]>>>();

/** The members of a group that may state the namespace at `keys`, in any case, or one of its side keys. */
function membersNamedLike(app: GroupField, appData: PlainObject, keys: Keys): Occurrence[] {
  const stemOf = (name: string | undefined): string => fold(name ?? '').replace(/(?<=.)[.@].*/s, '');
  const groupKeys = keys.slice(0, -1);
  const byGroup = membersByStem.get(appData) ?? new Map<string, Map<string, Occurrence[]>>();
  membersByStem.set(appData, byGroup);
  let byStem = byGroup.get(JSON.stringify(groupKeys));
  if (!byStem) {
    byStem = new Map();
    for (const member of membersOf(app, appData, groupKeys)) append(byStem, stemOf(member.inner[0]), member);
    byGroup.set(JSON.stringify(groupKeys), byStem);
  }
  return byStem.get(stemOf(keys.at(-1))) ?? [];
}

function occurrencesOfName(app: GroupField, appData: PlainObject, keys: Keys): Occurrence[] {
  return membersNamedLike(app, appData, keys)
    .filter(({ inner }) => inner[0] === keys.at(-1))
    .map(withoutName);
}

function withoutName(member: Occurrence): Occurrence {
  return { ...member, inner: member.inner.slice(1) };
}

/** A flat key such as "plugins.clock.face.size" stays flat in the result, as "face.size". */
function dataOf({ inner, value }: Occurrence): unknown {
  return inner.length > 0 ? { [inner.join('.')]: value } : value;
}

function toNamespaceData(occurrences: readonly Occurrence[], keys: Keys): NamespaceData {
  const json = occurrences.map(dataOf).reduce(overlay, undefined);
  return { json, written: occurrences.findLast(isWhole)?.written ?? keys };
}
