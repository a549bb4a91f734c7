import type { GroupField } from '../../core/schema/fields.ts';
import { DataFile } from '../storage/data-file.ts';
import type { AdminSource } from './admin-source.ts';
import { settingsAreWhole } from './read-document.ts';

/** An administrator's JSON file. While it is broken or unreadable, its last good values stay. */
export function openAdminFile(path: string, root: GroupField, onChange: () => void): AdminSource {
  const file = new DataFile(path, { readOnly: true, isOneValue: settingsAreWhole(root), onChange });
  return {
    name: path,
    read(_root, reader) {
      const found = reader(file.document.data, file.document);
      if (file.blockingProblem) found.findings.unshift(file.blockingProblem);
      return found;
    },
    close: () => file.close(),
  };
}
