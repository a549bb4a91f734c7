// An app that cannot use the main file works on a side file. A record of how that began tells what was changed there.
import fs from 'node:fs';
import path from 'node:path';
import { type Difference, differences } from '../../core/migrations/carry.ts';
import { withSameMadeUp } from '../../core/migrations/made-up.ts';
import { isVersion, type Migrations } from '../../core/migrations/migrations.ts';
import { upgrade } from '../../core/migrations/upgrade.ts';
import type { Logger } from '../../core/problems.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import type { Fields } from '../../shared/values.ts';
import { jsonc } from '../formats/jsonc/index.ts';
import { readContent } from '../storage/content.ts';
import type { Encryption } from '../storage/encryption.ts';
import { lastGoodName, sibling } from '../storage/paths.ts';
import { Writer } from '../storage/writer.ts';

/** What the user changed in one side file, at this app's version. */
export interface SideChanges {
  readonly file: string;
  /** To be removed once they are saved elsewhere. */
  readonly record: string;
  readonly changes: readonly Difference[];
  /** What they were made on. */
  readonly before?: Fields;
}

export function sideFileOf(file: string, version: string): string {
  return sibling(file, `v${version}`);
}

export function recordOf(sideFile: string): string {
  return sibling(sideFile, 'split');
}

export function readData(file: string, encryption: Encryption | undefined): Fields | undefined {
  const content = readContent(file, { encryption });
  return content.kind === 'good' ? content.document.data : undefined;
}

export function writeRecord(sideFile: string, data: Fields, encryption: Encryption | undefined): void {
  new Writer(recordOf(sideFile), encryption).write(jsonc.empty.with(data).toBytes(), { data });
}

/** For each side file but `inUse` that this app can migrate and that has a record, the one last written last. */
export function findSideChanges(
  file: string,
  inUse: string,
  root: GroupField,
  migrations: Migrations,
  logger: Logger,
  encryption: Encryption | undefined,
): SideChanges[] {
  const found = recordedVersions(file)
    .filter((version) => !migrations.isNewer(version) && sideFileOf(file, version) !== inUse)
    .map((version) => ({ version, side: sideFileOf(file, version) }))
    .map((one) => ({ ...one, writtenAt: writtenAt(one.side) }))
    .sort((one, other) => (one.writtenAt ?? 0) - (other.writtenAt ?? 0));

  const read = (one: string): Fields | undefined => readData(one, encryption);
  return found.flatMap(({ version, side, writtenAt }): SideChanges[] => {
    const record = recordOf(side);
    if (writtenAt === undefined) return [{ file: side, record, changes: [] }];
    // A migration cannot run on a difference, so both ends are migrated whole.
    const [start, end] = [read(record), read(side) ?? read(lastGoodName(side))];
    // In this order, a clock that moves between the first two runs shows in the third.
    const [before, after, again] = [start, end, start].map((data) => {
      const result = data && upgrade({ ...data, $version: version }, migrations, side);
      return result && 'data' in result ? result.data : undefined;
    });
    if (end && before && after && again) {
      const changes = differences(root, before, withSameMadeUp(before, again, after, end));
      return [{ file: side, record, changes, before }];
    }
    logger.warn(`The changes in ${side} cannot be read or migrated, so they stay there. The next start tries again.`);
    return [];
  });
}

function recordedVersions(file: string): string[] {
  const [start = '', end = ''] = path.basename(recordOf(sideFileOf(file, '\0'))).split('\0');
  try {
    return fs
      .readdirSync(path.dirname(file))
      .filter((name) => name.startsWith(start) && name.endsWith(end))
      .map((name) => name.slice(start.length, -end.length))
      .filter(isVersion);
  } catch {
    return [];
  }
}

function writtenAt(file: string): number | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  } catch {
    return 0;
  }
}
