import path from 'node:path';
import { type Keys, quote } from '../../shared/paths.ts';
import { type Fields, isDeeperThan, MAX_DEPTH } from '../../shared/values.ts';
import type { Finding } from '../problems.ts';
import { MigrationError, type Migrations } from './migrations.ts';

export interface Upgrade {
  readonly data: Fields;
  /** The version that migrations started from, if any ran. */
  readonly from?: string;
  /** What the migrations did that looks like a slip, for the log. */
  readonly doubts?: readonly string[];
}

/** A file's data at this app's version, or a plugin's part of it at that plugin's, or the reason why it cannot be brought there. */
export function upgrade(data: Fields, migrations: Migrations, file: string, plugin?: Keys): Upgrade | Finding {
  const name = plugin ? `${quote(plugin)} in ${path.basename(file)}` : path.basename(file);
  const owner = plugin ? 'plugin' : 'app';
  try {
    const from = migrations.versionOf(data);
    if (from === migrations.latest) return { data };
    if (from === undefined) {
      const message = `The $version in ${name} is not a version such as "${migrations.latest}". Correct it, and restart.`;
      return { code: 'newer-file', message, file };
    }
    if (migrations.isNewer(from)) {
      return {
        code: 'newer-file',
        message: `${name} is from a newer version of the ${owner} (${from}). Update the ${owner}.`,
        file,
      };
    }
    const doubts: string[] = [];
    const migrated = migrations.run(data, from, (doubt) => doubts.push(doubt));
    if (isDeeperThan(migrated, MAX_DEPTH))
      throw new MigrationError(migrations.latest, 'the result is nested too deeply.');
    return { data: migrated, from, doubts };
  } catch (error) {
    // Not `instanceof`: the definition may come from the package's other build.
    const { code, version, message: detail } = error as MigrationError;
    if (code !== 'migration-failed') throw error;
    const message = `${name} could not be migrated to version ${version}. Tell the ${owner}'s developers.`;
    // The app's own error may quote a value, so it stays out of the log and the pages.
    return { code: 'migration-failed', message, file, detail };
  }
}
