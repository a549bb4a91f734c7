// Every other file that holds values of a data file: its backups, its side files and theirs, and what a crash has left.
import fs from 'node:fs';
import path from 'node:path';
import type { Logger } from '../../core/problems.ts';
import { writeCopy } from './backups.ts';
import { readBytes } from './content.ts';
import type { Encryption } from './encryption.ts';
import { ifPossible } from './fs-errors.ts';
import { withLock } from './lock.ts';
import { lastGoodName, sibling, siblingAffixes } from './paths.ts';

const STAGING_SUFFIX = /(\.tmp-[\da-f]{16})+$/;
const BACKUP_LABELS = /(\.(last-good|split|carried|(damaged|replaced|deleted)-\d{4}[^.]*))+$/;
/** The label of a side file, or of a backup from before a migration. The first group is a plugin's namespace. */
const VERSION_LABEL = /^(\..+?)??\.v\d+\.\d+\.\d+([-+][\w.+-]+)?$/;

export interface RelatedFile {
  readonly path: string;
  /** The main or side file, under whose lock it is written. */
  readonly owner: string;
}

/** The list leaves out `file` itself. */
export function relatedFiles(file: string): RelatedFile[] {
  const folder = path.dirname(file);
  if (!fs.existsSync(folder)) return [];
  const related: RelatedFile[] = [];
  for (const name of fs.readdirSync(folder)) {
    const owner = name === path.basename(file) ? undefined : ownerOf(name, file);
    if (owner) related.push({ path: path.join(folder, name), owner });
  }
  return related;
}

/** Undefined when the file called `name` has nothing to do with `main`. */
function ownerOf(name: string, main: string): string | undefined {
  const target = name.replace(STAGING_SUFFIX, '');
  if (target === path.basename(main)) return main;
  const { stem, extension } = siblingAffixes(main);
  if (!target.startsWith(`${stem}.`) || !target.endsWith(extension)) return undefined;
  const fullLabel = target.slice(stem.length, -extension.length);
  const label = fullLabel.replace(BACKUP_LABELS, '');
  if (label === '') return fullLabel === '' ? undefined : main;

  const version = VERSION_LABEL.exec(label);
  if (!version) return undefined;
  const namespace = version[1];
  if (!namespace) return sibling(main, label.slice(1));
  // "settings.work.v1.0.0.json" may belong to a store that is named "settings.work".
  const otherStore = sibling(main, namespace.slice(1));
  const isOtherStore = !VERSION_LABEL.test(namespace) && [otherStore, lastGoodName(otherStore)].some(fs.existsSync);
  return isOtherStore ? undefined : main;
}

/** Keeps the file's modification time, which tells the order in which side files were used. */
export function rewriteRelatedFile(related: RelatedFile, bytes: Buffer): void {
  const { atime, mtime } = fs.statSync(related.path);
  writeCopy(related.owner, related.path, bytes);
  ifPossible(() => fs.utimesSync(related.path, atime, mtime));
}

/** Encrypts the files that were written before the app had a key. */
export function encryptRelatedFiles(file: string, encryption: Encryption, logger: Logger): void {
  const plainBytesOf = (related: RelatedFile): Buffer | undefined => {
    const bytes = readBytes(related.path);
    return Buffer.isBuffer(bytes) && encryption.isPlain(bytes) ? bytes : undefined;
  };
  const encrypt = (related: RelatedFile): void => {
    const bytes = plainBytesOf(related);
    if (bytes) rewriteRelatedFile(related, encryption.encryptAnyText(bytes));
  };
  ifPossible(() => {
    for (const related of relatedFiles(file).filter(plainBytesOf)) {
      ifPossible(() => withLock(related.owner, () => encrypt(related)));
      if (plainBytesOf(related)) logger.warn(`${related.path} could not be encrypted. The next start tries again.`);
    }
  });
}
