// Finds a secret in the data of a settings file and its related files, and works out the user's latest value of it.

import { findOccurrencesInAnyCase } from '../../core/data/occurrences.ts';
import { isKnownPath } from '../../core/data/spelling.ts';
import type { Keys } from '../../shared/paths.ts';
import type { PlainObject } from '../../shared/values.ts';
import { DISTINCT_LENGTH, type Target } from './redact.ts';
import { type History, pathsOfTexts, stagesOf, type Trail, textsAt, trailsOf } from './trace.ts';

export interface SearchedFile {
  readonly path: string;
  /** The main or side file that it belongs to. */
  readonly owner: string;
  readonly data: PlainObject;
  readonly writtenAt: number;
  /**
   * - `state`: the user's settings at some time: the file in use, a side file, or a backup.
   * - `unused-main`: the main file, while a side file is used instead.
   * - `split`: the record of what the side file in use began with.
   * - `carried`: the record of what another side file began with. Its time is when that file's changes were carried over.
   * - `leftover`: a damaged or deleted file, or another record. It is cleared, but gives no value.
   */
  readonly role: 'state' | 'unused-main' | 'split' | 'carried' | 'leftover';
}

export interface Found extends Target {
  /** The text in the file in use. */
  readonly current: string | undefined;
  /** That, or else the text that the user had when a migration deleted it. Undefined if they had signed out. */
  readonly latest: string | undefined;
  /** Whether `latest` was entered in a side file, and so is no old copy. */
  readonly isFromSideFile: boolean;
  /** The files that had to be migrated for the search. */
  readonly migratedFiles: ReadonlySet<string>;
  /** By file, the paths that hold the secret in that file alone. */
  readonly pathsByFile: ReadonlyMap<string, readonly Keys[]>;
}

interface TracedFile extends SearchedFile {
  readonly stages: readonly PlainObject[];
  /** The texts at the secret's path, in all stages. */
  readonly texts: readonly string[];
  readonly trails: readonly Trail[];
}

/** `files` are ordered newest first, and `inUse` is the data of the file in use. */
export function search(files: readonly SearchedFile[], inUse: PlainObject, keys: Keys, history: History): Found {
  const traced = files.map((file) => trace(file, keys, history));
  const renamed = renamedPath(traced, inUse, keys, history);
  if (!renamed) return collect(traced, inUse, keys, [], history);
  const retraced = files.map((file) => trace(file, renamed, history));
  return collect(retraced, inUse, renamed, [keys], history);
}

function trace(file: SearchedFile, keys: Keys, history: History): TracedFile {
  const stages = stagesOf(file.data, keys, history);
  const texts = stages.flatMap((stage) => textsAt(history.root, stage, keys));
  const trails =
    stages.length > 1 ? [...new Set(texts)].flatMap((text) => trailsOf(file.data, keys, text, history)) : [];
  return { ...file, stages, texts, trails };
}

/** When `keys` is an old name that the schema no longer has: the path to which the migrations move the secret. */
function renamedPath(
  files: readonly TracedFile[],
  inUse: PlainObject,
  keys: Keys,
  { root }: History,
): Keys | undefined {
  if (isKnownPath(root, keys) || textsAt(root, inUse, keys).length > 0) return undefined;
  for (const { stages, trails } of files) {
    if (textsAt(root, stages.at(-1) as PlainObject, keys).length > 0) continue;
    const ends = trails.map(finalPaths).find((paths) => paths.length === 1);
    if (ends) return ends[0];
  }
  return undefined;
}

function collect(
  files: readonly TracedFile[],
  inUse: PlainObject,
  keys: Keys,
  formerPaths: readonly Keys[],
  history: History,
): Found {
  const { root } = history;
  const current = textsAt(root, inUse, keys).at(-1);
  const values = new Set<string>();
  const paths = [keys, ...formerPaths];
  const pathsByFile = new Map<string, Keys[]>();
  const isCurrentUnique =
    current !== undefined && current.length >= DISTINCT_LENGTH && pathsOf(inUse, current).length === 1;

  for (const file of files) {
    for (const text of file.texts) values.add(text);
    for (const former of formerPaths) for (const text of textsAt(root, file.data, former)) values.add(text);
    for (const trail of file.trails) {
      values.add(trail.text);
      // If a migration deletes it, the user may have had other values under its later names.
      for (const other of finalPaths(trail).length === 0 ? files : []) {
        const pathsThere = trail.pathsByStage[stageMatching(file, other)] ?? [];
        for (const text of pathsThere.flatMap((path) => textsAt(root, other.data, path))) values.add(text);
      }
      // Where a migration has copied the text, each copy is a setting of its own.
      if (finalPaths(trail).length <= 1) paths.push(...trail.pathsByStage.flat());
    }
    const untraced = isCurrentUnique && file.role !== 'unused-main' ? untracedPaths(file, current) : [];
    pathsByFile.set(file.path, [...untraced, ...file.trails.map(({ origin }) => origin)]);
  }

  const migratedFiles = new Set(files.filter(({ stages }) => stages.length > 1).map(({ path }) => path));
  // An empty text in the file in use is a sign-out too.
  const isInUse = findOccurrencesInAnyCase(root, inUse, keys).length > 0;
  const states = statesOf(files);
  const latest = isInUse ? current : latestElsewhere(files, states, keys, history);
  const isFromSideFile =
    latest !== undefined && states.some(({ role, texts }) => role === 'carried' && texts.at(-1) === latest);
  return { current, latest, isFromSideFile, values, paths, migratedFiles, pathsByFile };
}

/**
 * A backup may have the text under a key that no migration leads from, as when its item has since moved in a list.
 * But if a migration deletes that key, it may be another secret with the same text, which is yet to be moved.
 */
function untracedPaths(file: TracedFile, text: string): Keys[] {
  const paths = pathsOf(file.data, text);
  return pathsOf(file.stages.at(-1) as PlainObject, text).length < paths.length ? [] : paths;
}

/**
 * The user's settings over time, newest first. A side file in which the secret was changed also counts for the time when
 * its changes were carried over, since a migration may have deleted the key from them.
 */
function statesOf(files: readonly TracedFile[]): TracedFile[] {
  return files.flatMap((file): TracedFile[] => {
    if (file.role !== 'carried') return file.role === 'state' ? [file] : [];
    const sideFile = files.find(({ path }) => path === file.owner);
    return sideFile && sideFile.texts.at(-1) !== file.texts.at(-1) ? [{ ...sideFile, role: 'carried' }] : [];
  });
}

/**
 * The user's value when the file in use has none. It is looked up in the newest file whose version still had the
 * secret. If that file has no text, the user had signed out, and a text in an older backup does not count.
 */
function latestElsewhere(
  files: readonly TracedFile[],
  states: readonly TracedFile[],
  keys: Keys,
  { root }: History,
): string | undefined {
  const inMain = files.find(({ role }) => role === 'unused-main')?.texts.at(-1);
  // If the side file began with that text and has none now, the user signed out there.
  if (inMain && !files.some(({ role, texts }) => role === 'split' && texts.includes(inMain))) return inMain;

  const holder = states.find(({ texts }) => texts.length > 0);
  if (!holder) return undefined;
  for (const newer of states.slice(0, states.indexOf(holder))) {
    // The side file began with a text, and has none now.
    if (newer.role === 'carried') return undefined;
    const stage = stageMatching(holder, newer);
    if (stage < 0) continue;
    const isAtKeys = textsAt(root, holder.stages[stage] as PlainObject, keys).length > 0;
    const path = isAtKeys ? keys : holder.trails.flatMap(({ pathsByStage }) => pathsByStage[stage] ?? [])[0];
    if (path) return textsAt(root, newer.data, path).at(-1);
  }
  return holder.texts.at(-1);
}

/** The index of the stage of `file` that is at the version of `other`, or a negative number if `other` is older. */
function stageMatching(file: TracedFile, other: TracedFile): number {
  // Both lists of stages end at this app's version.
  return file.stages.length - other.stages.length;
}

function finalPaths(trail: Trail): readonly Keys[] {
  return trail.pathsByStage.at(-1) ?? [];
}

function pathsOf(data: PlainObject, text: string): Keys[] {
  return pathsOfTexts(data, (found) => found === text);
}
