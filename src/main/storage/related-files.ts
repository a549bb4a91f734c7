// Every file that holds values of a settings file: its copies, its side files and theirs, and what a crash has left.
import fs from 'node:fs';
import path from 'node:path';
import type { Logger } from '../../core/problems.ts';
import { writeCopy } from './backups.ts';
import { readBytes } from './content.ts';
import type { Encryption } from './encryption.ts';
import { ifPossible } from './fs-errors.ts';
import { withLock } from './lock.ts';
import { lastGoodName } from './paths.ts';

const STAGING = /(\.tmp-[\da-f]{16})+$/;
const COPY = /(\.(last-good|split|(damaged|replaced|deleted)-\d{4}[^.]*))+$/;
/** A side file or a copy from before a migration, which may be a plugin's. */
const VERSION = /^(\..+?)??\.v\d+\.\d+\.\d+([-+][\w.+-]+)?$/;

export interface RelatedFile {
  readonly path: string;
  /** The main or side file, under whose lock it is written. */
  readonly owner: string;
}

/** Without `file` itself. */
export function relatedFiles(file: string): RelatedFile[] {
  const { dir, name, ext } = path.parse(file);
  const labelled = (label: string): string => path.join(dir, name + label + ext);
  return (fs.existsSync(dir) ? fs.readdirSync(dir) : []).flatMap((entry) => {
    const [found, staged] = [path.join(dir, entry), entry.replace(STAGING, '')];
    if (found === file || !staged.startsWith(`${name}.`) || !staged.endsWith(ext)) return [];
    const label = staged.slice(name.length, -ext.length).replace(COPY, '');
    const [isVersion, plugin] = VERSION.exec(label) ?? [];
    // "settings.work.v1.0.0.json" may belong to a store that is named "settings.work".
    const isOthers = plugin && [labelled(plugin), lastGoodName(labelled(plugin))].some((one) => fs.existsSync(one));
    return (label && !isVersion) || isOthers ? [] : [{ path: found, owner: plugin ? file : labelled(label) }];
  });
}

/** Keeps its time, which tells the order in which side files were used. */
export function rewriteRelatedFile(kept: RelatedFile, bytes: Buffer): void {
  const { atime, mtime } = fs.statSync(kept.path);
  writeCopy(kept.owner, kept.path, bytes);
  ifPossible(() => fs.utimesSync(kept.path, atime, mtime));
}

/** For those from before the app had a key. */
export function encryptRelatedFiles(file: string, encryption: Encryption, logger: Logger): void {
  const plainBytes = (kept: RelatedFile): Buffer | undefined => {
    const bytes = readBytes(kept.path);
    return Buffer.isBuffer(bytes) && encryption.isPlain(bytes) ? bytes : undefined;
  };
  const encrypt = (kept: RelatedFile): true => {
    const bytes = plainBytes(kept);
    if (bytes) rewriteRelatedFile(kept, encryption.encryptAnyText(bytes));
    return true;
  };
  ifPossible(() => {
    for (const kept of relatedFiles(file).filter(plainBytes)) {
      ifPossible(() => withLock(kept.owner, () => encrypt(kept)));
      if (plainBytes(kept)) logger.warn(`${kept.path} could not be encrypted. The next start tries again.`);
    }
  });
}
