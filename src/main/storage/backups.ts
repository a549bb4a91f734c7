// The files kept beside a stored one.
import fs from 'node:fs';
import path from 'node:path';
import { commitStagingFile, rename, stagingName } from './atomic-write.ts';
import { readBytes } from './content.ts';
import { removeQuietly } from './fs-errors.ts';
import { withLock } from './lock.ts';
import { OWNER_ONLY } from './ownership.ts';
import { realPath, sibling } from './paths.ts';

const DATED_COPIES_KEPT = 10;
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
 * Puts `file`'s bytes, as they are stored, at `copy`: a file of its own, whatever link was there.
 * A `spare` is a copy of bytes that are safely on the disk already, so it does not wait for the disk.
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

/** Everything named like a dated copy, also what a person or an editor has made of one. */
export function datedBackups(file: string): string[] {
  return DATED_KINDS.flatMap((kind) => filesLike(file, `${path.parse(file).name}.${kind}-`, () => true));
}

/** Removes all but the newest dated copies, and the temporary files that a killed process left. */
export function prune(file: string): void {
  const { name, ext } = path.parse(file);
  const dated = DATED_KINDS.flatMap((kind) =>
    filesLike(file, `${name}.${kind}-`, (rest) => /^\d{4}[\dT-]+Z/.test(rest) && rest.endsWith(`Z${ext}`))
      .sort()
      .slice(0, -DATED_COPIES_KEPT),
  );
  const temporary = [file, realPath(file)].flatMap((target) =>
    filesLike(target, `${path.basename(target)}.tmp-`, (rest) => /^[\da-f]{16}(\.tmp-[\da-f]{16})?$/.test(rest)),
  );
  if (dated.length + temporary.length === 0) return;
  withLock(file, () => {
    for (const stray of [...dated, ...temporary]) removeQuietly(stray);
  });
}

function filesLike(beside: string, prefix: string, fits: (rest: string) => boolean): string[] {
  const folder = path.dirname(beside);
  return fs
    .readdirSync(folder)
    .filter((name) => name.startsWith(prefix) && fits(name.slice(prefix.length)))
    .map((name) => path.join(folder, name));
}
