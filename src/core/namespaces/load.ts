// Migrate, then read: the one way from a namespace's data to its values, for every layer and for imports.
import { quote, toPath } from '../../shared/paths.ts';
import { isDeeperThan, isPlainObject, MAX_DEPTH, type PlainObject } from '../../shared/values.ts';
import { fileNameOf, type Reading, type ReadOptions, readValues } from '../data/read-values.ts';
import { noteTextFindings, type TextFacts } from '../data/text-findings.ts';
import { MigrationError } from '../migrations/migration-error.ts';
import type { Finding } from '../problems.ts';
import { type Namespace, type NamespaceData, overruledNamespaceData } from './namespace.ts';

export interface LoadOptions extends Omit<ReadOptions, 'positionOf' | 'numberTextAt'> {
  /** The text that the data was parsed from, if any. */
  readonly text?: TextFacts | undefined;
  /** Whether the data is known to be at the namespace's version, whatever it says itself. */
  readonly isCurrent?: boolean;
  /** What migrating the data gave, if the caller has tried that already. */
  readonly migrated?: Migrated | undefined;
  /** Changes the data once it is at that version, before it is read. */
  beforeReading?(data: PlainObject): PlainObject;
}

/** The file that data was parsed from, so that findings can name their line. */
export type TextOrigin = Pick<LoadOptions, 'file' | 'text'>;

export interface Migrated {
  /** As it was given, if there is a `refusal`. */
  readonly data: PlainObject;
  /** The version that migrations started from, if any ran. */
  readonly from?: string;
  /** For the log: what the migrations did that looks like a mistake. */
  readonly warnings: readonly string[];
  /** Why the data cannot be brought to the namespace's version. */
  readonly refusal?: Finding;
}

export interface Loaded extends Migrated {
  readonly reading: Reading;
}

/** Data that cannot be migrated is read as it is. The caller decides whether to use that. */
export function loadNamespace(
  namespace: Namespace,
  { json = {}, written }: NamespaceData,
  options: LoadOptions,
): Loaded {
  const given = isPlainObject(json) ? json : {};
  const migrated: Migrated = options.isCurrent
    ? { data: given, warnings: [] }
    : (options.migrated ?? migrateNamespace(namespace, given, options.file));
  const data = migrated.refusal ? given : (options.beforeReading?.(migrated.data) ?? migrated.data);
  const reading = readNamespace(namespace, { json: data === given ? json : data, written }, options);
  return { ...migrated, data, reading };
}

/** Reads data that is at the namespace's version. */
export function readNamespace(
  { root }: Namespace,
  { json = {}, written }: NamespaceData,
  options: LoadOptions,
): Reading {
  const { text, file } = options;
  const reading = readValues(root, json, {
    ...options,
    positionOf: (keys) => text?.positionOf([...written, ...keys]),
    numberTextAt: (keys) => text?.numberTextAt([...written, ...keys]),
  });
  if (text) noteTextFindings(reading, root, text, written, file);
  // A later override is meant to beat an earlier one.
  if (file === undefined || !isPlainObject(json)) return reading;
  // A plugin is given its data in one piece, so only the app's reading can tell what was overruled on the way.
  for (const { inner: keys, written: at, value } of overruledNamespaceData(root, json)) {
    const message = `${quote(keys)} in ${fileNameOf(file)} holds a value that a later key overrules. Remove one of the two.`;
    const position = text?.positionOf(at);
    reading.unread.push({ keys, json: value });
    reading.findings.push({ code: 'duplicate-key', message, path: toPath(keys), file, ...position, mainOnly: true });
  }
  return reading;
}

export function migrateNamespace(
  { root, migrations }: Namespace,
  data: PlainObject,
  file: string | undefined,
): Migrated {
  const isApp = root.keys.length === 0;
  // An empty file has been through no migration yet. An empty key for a plugin only means that it has saved nothing.
  if (!isApp && Object.keys(data).length === 0) return { data, warnings: [] };

  const owner = isApp ? 'app' : 'plugin';
  const subject = isApp ? fileNameOf(file) : `${quote(root.keys)} in ${fileNameOf(file)}`;
  const refuse = (finding: Finding): Migrated => {
    const about = isApp ? {} : { path: toPath(root.keys), field: root };
    return { data, warnings: [], refusal: { ...finding, file, ...about } };
  };
  try {
    const from = migrations.versionOf(data);
    if (from === migrations.latest) return { data, warnings: [] };
    if (from === undefined) {
      const message = `The $version in ${subject} is not a version such as "${migrations.latest}". Correct it, and restart.`;
      return refuse({ code: 'newer-file', message });
    }
    if (migrations.isNewer(from)) {
      const message = `${subject} is from a newer version of the ${owner} (${from}). Update the ${owner}.`;
      return refuse({ code: 'newer-file', message });
    }
    const warnings: string[] = [];
    const migrated = migrations.run(data, from, (warning) => warnings.push(warning));
    if (isDeeperThan(migrated, MAX_DEPTH))
      throw new MigrationError(migrations.latest, 'the result is nested too deeply.');
    return { data: migrated, from, warnings };
  } catch (error) {
    // Not `instanceof`: the definition may come from the package's other build.
    const { code, version, message: detail, trace } = error as MigrationError;
    if (code !== 'migration-failed') throw error;
    const message = `${subject} could not be migrated to version ${version}. Tell the ${owner}'s developers.`;
    // The message of the app's own error may quote a value, so it stays out of the log and the pages.
    return refuse({ code, message, detail, trace });
  }
}
