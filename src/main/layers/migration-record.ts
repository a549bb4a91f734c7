// `$version` cannot show that a migration was added below it, as 1.1.0 after 2.0.0-beta.1. A list of the keys can.

import type { Migrations } from '../../core/migrations/migrations.ts';
import type { Finding } from '../../core/problems.ts';
import { writeCopy } from '../storage/backups.ts';
import { readBytes } from '../storage/content.ts';
import { ifPossible } from '../storage/fs-errors.ts';
import { sibling } from '../storage/paths.ts';

export class MigrationRecord {
  readonly #file: string;
  readonly #migrations: Migrations;
  #known: readonly unknown[] | undefined;

  constructor(file: string, migrations: Migrations) {
    this.#file = file;
    this.#migrations = migrations;
    if (migrations.versions.length > 0) ifPossible(() => (this.#known = read(sibling(file, 'migrations'))));
  }

  /** For a file that was found at the version `from`. */
  skipped(from: string): Finding[] {
    const known = this.#known;
    const skipped = known ? this.#migrations.upTo(from).filter((version) => !known.includes(version)) : [];
    return skipped.map((version) => ({
      code: 'migration-skipped',
      message: `The migration ${version} has not run, as the file was at version ${from} before that migration existed. Repeat it under a key above ${from}, written so that running twice does no harm.`,
      file: this.#file,
      mainOnly: true,
    }));
  }

  /** Call it when the file is at this app's version. */
  update(): void {
    const all = [...new Set([...(this.#known ?? []), ...this.#migrations.versions])];
    if (all.length === (this.#known?.length ?? 0)) return;
    const bytes = Buffer.from(`${JSON.stringify(all)}\n`);
    if (ifPossible(() => writeCopy(this.#file, sibling(this.#file, 'migrations'), bytes, { spare: true })))
      this.#known = all;
  }
}

function read(file: string): unknown[] | undefined {
  const bytes = readBytes(file);
  const list: unknown = Buffer.isBuffer(bytes) && JSON.parse(bytes.toString());
  return Array.isArray(list) ? list : undefined;
}
