import { Document } from '../formats/jsonc/document.ts';
import { salvage } from '../formats/jsonc/salvage.ts';
import { describeDamage } from '../storage/content.ts';
import { FollowedFile } from '../storage/followed-file.ts';
import type { AdminSource } from './admin-source.ts';
import { settingsAreWhole } from './read-document.ts';

/** An administrator's JSON file. While it is broken or unreadable, its last good values stay. */
export function openAdminFile(file: string, onChange: () => void): AdminSource {
  const followed = new FollowedFile(file, onChange);
  let document: Document | undefined;
  return {
    name: file,
    read(root, reader) {
      const { content } = followed;
      if (content.kind === 'good') document = content.document;
      if (content.kind === 'missing') document = Document.EMPTY;
      // With no last good values yet, the locks that can be read for certain are better than none.
      document ??=
        content.kind === 'damaged' ? salvage(content, Document.EMPTY, settingsAreWhole(root)) : Document.EMPTY;
      const found = reader(document.data, document);
      if (content.kind === 'refused') found.findings.unshift(content.finding);
      if (content.kind === 'damaged') {
        found.findings.unshift(describeDamage(file, content, 'file-broken', 'Ask an administrator to mend it.'));
      }
      return found;
    },
    close: () => followed.close(),
  };
}
