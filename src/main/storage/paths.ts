// Where a path leads, and the names of the files beside it.
import fs from 'node:fs';
import path from 'node:path';

/** As many as Linux follows. */
const MAX_LINKS = 40;

/** "settings.json" and "last-good" give "settings.last-good.json". */
export function sibling(file: string, label: string): string {
  const { stem, extension } = siblingAffixes(file);
  return path.join(path.dirname(file), `${stem}.${label}${extension}`);
}

/**
 * What stands before and after the label in the name of a sibling. The siblings of a file without an extension get
 * ".txt", or the end of a label such as "v1.0.0" would be taken for their extension.
 */
export function siblingAffixes(file: string): { stem: string; extension: string } {
  const { name, ext } = path.parse(file);
  return { stem: name, extension: ext || '.txt' };
}

export function lastGoodName(file: string): string {
  return sibling(file, 'last-good');
}

/** The path with its symlinks resolved, or unchanged if it leads nowhere. */
export function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file;
  }
}

/** What a symlink finally points at, whether that exists or not. Any other file is its own target. */
export function linkTarget(file: string): string {
  let target = file;
  for (let hops = 0; hops < MAX_LINKS && entryAt(target)?.isSymbolicLink(); hops++) {
    target = path.resolve(realPath(path.dirname(target)), fs.readlinkSync(target));
  }
  return target;
}

/** For a file that is not found: whether a link to it, or to a folder above it, leads to a drive that is not there. */
export function isOnMissingDrive(file: string): boolean {
  let nearest = file;
  while (!entryAt(nearest) && nearest !== path.dirname(nearest)) nearest = path.dirname(nearest);
  if (!entryAt(nearest)?.isSymbolicLink() || fs.existsSync(nearest)) return false;
  if (nearest !== file) return true;
  try {
    // A mount point stays behind as an empty folder. Only a last good copy shows that the file has been there.
    return fs.readdirSync(path.dirname(linkTarget(file))).length === 0 && fs.existsSync(lastGoodName(file));
  } catch {
    return true;
  }
}

function entryAt(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
