import fs from 'node:fs';
import path from 'node:path';

/** The file's path may have its links resolved where the folder's has not. */
export function isInside(file: string, folder: string): boolean {
  return isBelow(file, folder) || (fs.existsSync(folder) && isBelow(file, fs.realpathSync(folder)));
}

function isBelow(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}
