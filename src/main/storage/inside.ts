import fs from 'node:fs';
import path from 'node:path';

/** Whether `file` lies in `folder`, also when only the file's path has its symlinks resolved. */
export function isInside(file: string, folder: string): boolean {
  return isBelow(file, folder) || (fs.existsSync(folder) && isBelow(file, fs.realpathSync(folder)));
}

function isBelow(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}
