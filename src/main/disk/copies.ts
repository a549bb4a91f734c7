// The files kept beside a stored one.
import fs from 'node:fs';
import path from 'node:path';
import { readBytes } from './content.ts';
import { removeQuietly, withLock } from './lock.ts';
import { realPath } from './watch.ts';
import { OWNER_ONLY, temporaryName } from './writer.ts';

const DATED_COPIES_KEPT = 10;
const DATED_KINDS = ['damaged', 'replaced'] as const;

/** "settings.json" and "last-good" give "settings.last-good.json". */
export function sibling(file: string, label: string): string {
  const { dir, name, ext } = path.parse(file);
  return path.join(dir, `${name}.${label}${ext}`);
}

/** A name that is not yet taken, and that sorts by time. */
export function datedName(file: string, kind: (typeof DATED_KINDS)[number]): string {
  for (let time = Date.now(); ; time++) {
    const name = sibling(file, `${kind}-${new Date(time).toISOString().replace(/[:.]/g, '-')}`);
    if (!fs.existsSync(name)) return name;
  }
}

export function holds(file: string, bytes: Buffer): boolean {
  const found = readBytes(file);
  return Buffer.isBuffer(found) && found.equals(bytes);
}

/** Puts a copy of `file`'s bytes at `copy`: whole and on the disk, or not at all. */
export function writeCopy(file: string, copy: string, bytes: Buffer): void {
  if (holds(copy, bytes)) return;
  const temporary = temporaryName(file);
  try {
    fs.writeFileSync(temporary, bytes, { mode: OWNER_ONLY, flush: true });
    fs.renameSync(temporary, copy);
  } finally {
    removeQuietly(temporary);
  }
}

/** Everything named like a dated copy, also what a person or an editor has made of one. */
export function datedCopies(file: string): string[] {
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
    filesLike(target, `${path.basename(target)}.tmp-`, (rest) => /^[\da-f]{16}$/.test(rest)),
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
