// Writes, lists and prunes the copies that are kept beside a data file.
import fs from 'node:fs';
import path from 'node:path';
import { commitStagingFile, rename, stagingName } from './atomic-write.ts';
import { readBytes } from './content.ts';
import { removeQuietly } from './fs-errors.ts';
import { withLock } from './lock.ts';
import { OWNER_ONLY } from './ownership.ts';
import { realPath, sibling, siblingAffixes } from './paths.ts';

/** Of each kind. */
const DATED_BACKUPS_KEPT = 10;
const DATED_KINDS = ['damaged', 'replaced', 'deleted'] as const;

/** A name that is not yet taken, and that sorts by time. */
export function datedBackupName(file: string, kind: (typeof DATED_KINDS)[number]): string {
  for (let time = Date.now(); ; time++) {
    const name = sibling(file, `${kind}-${new Date(time).toISOString().replace(/[:.]/g, '-')}`);
    if (!fs.existsSync(name)) return name;
  }
}

export function hasBytes(file: string, bytes: Buffer): boolean {
  const found = readBytes(file);
  return Buffer.isBuffer(found) && found.equals(bytes);
}

/**
 * Writes `bytes` to `copy`, which lies beside `file`. A link at `copy` is replaced by a file of its own.
 * With `spare`, the bytes are safely on the disk elsewhere, so the write does not wait for the disk.
 */
export function writeCopy(file: string, copy: string, bytes: Buffer, { spare = false } = {}): void {
  const staging = stagingName(file);
  try {
    fs.writeFileSync(staging, bytes, { mode: OWNER_ONLY, flag: 'wx' });
  } catch (error) {
    removeQuietly(staging);
    throw error;
  }
  // ext4 takes a rename over a file as a request to write the new one out, which costs half as much again as the save.
  const beforeRename = spare ? () => removeQuietly(copy) : undefined;
  commitStagingFile({ path: staging, bytes, needsSync: !spare }, copy, { beforeRename });
}

export function moveCopy(file: string, from: string, to: string): void {
  if (rename(from, to)) return;
  writeCopy(file, to, fs.readFileSync(from));
  fs.unlinkSync(from);
}

/** Everything that is named like a dated backup of `file`, also a copy that a person or an editor has made of one. */
export function datedBackups(file: string): string[] {
  const { stem } = siblingAffixes(file);
  const beside = listBeside(file);
  return DATED_KINDS.flatMap((kind) => named(beside, `${stem}.${kind}-`, (rest) => /^\d{4}/.test(rest)));
}

/** The staging files of `file`. Unless a save is under way, a killed process has left them. */
export function stagingFiles(file: string, beside: Listing = listBeside(file)): string[] {
  // electron-store stages our staging file in turn, which gives a second suffix.
  const isSuffix = (rest: string): boolean => /^[\da-f]{16}(\.tmp-[\da-f]{16})?$/.test(rest);
  const found = named(beside, `${path.basename(file)}.tmp-`, isSuffix);
  const target = realPath(file);
  return target === file ? found : [...found, ...named(listBeside(target), `${path.basename(target)}.tmp-`, isSuffix)];
}

/** Removes all but the newest dated backups, and the staging files that a killed process left. */
export function prune(file: string): void {
  const { stem, extension } = siblingAffixes(file);
  const beside = listBeside(file);
  const isOurs = (rest: string): boolean => /^\d{4}[\dT-]+Z/.test(rest) && rest.endsWith(`Z${extension}`);
  const old = DATED_KINDS.flatMap((kind) =>
    named(beside, `${stem}.${kind}-`, isOurs).sort().slice(0, -DATED_BACKUPS_KEPT),
  );
  const unwanted = [...old, ...stagingFiles(file, beside)];
  if (unwanted.length === 0) return;
  withLock(file, () => {
    for (const one of unwanted) removeQuietly(one);
  });
}

interface Listing {
  readonly folder: string;
  readonly names: readonly string[];
}

function listBeside(file: string): Listing {
  const folder = path.dirname(file);
  return { folder, names: fs.readdirSync(folder) };
}

/** The paths of the files whose names are `prefix` and a rest that `fits`. */
function named({ folder, names }: Listing, prefix: string, fits: (rest: string) => boolean): string[] {
  return names
    .filter((name) => name.startsWith(prefix) && fits(name.slice(prefix.length)))
    .map((name) => path.join(folder, name));
}
