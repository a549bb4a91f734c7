import { describeDamage } from '../disk/content.ts';
import { FollowedFile } from '../disk/followed-file.ts';
import { settingsAreWhole } from '../document/read-document.ts';
import { Document } from '../document/text/document.ts';
import { salvage } from '../document/text/salvage.ts';
import type { AdminSource } from './admin-source.ts';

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
