import { describeDamage } from '../disk/content.ts';
import { FollowedFile } from '../disk/followed-file.ts';
import type { Migrations } from '../document/migrations.ts';
import { upgradeParts } from '../document/plugin-parts.ts';
import { readDocument, settingsAreWhole } from '../document/read-document.ts';
import { Document } from '../document/text/document.ts';
import { salvage } from '../document/text/salvage.ts';
import { upgrade } from '../document/upgrade.ts';
import type { Model } from '../model/model.ts';
import type { Problems } from '../problems.ts';

interface Surroundings {
  readonly model: Model;
  readonly migrations: Migrations;
  readonly problems: Problems;
}

/** Keeps a layer in step with an administrator's file, which is never written. Returns the function that stops it. */
export function followAdminFile(
  file: string,
  layer: 'system' | 'policy',
  { model, migrations, problems }: Surroundings,
): () => void {
  const root = model.root.field;
  const followed = new FollowedFile(file, load);
  const first = followed.content;
  // With no last good values yet, the locks that can be read for certain are better than none.
  let document = first.kind === 'damaged' ? salvage(first, Document.EMPTY, settingsAreWhole(root)) : Document.EMPTY;

  function load(): void {
    const { content } = followed;
    if (content.kind === 'good') document = content.document;
    if (content.kind === 'missing') document = Document.EMPTY;
    // A file with no `$version` was written by hand for the schema as it is.
    const upgraded =
      document.data.$version === undefined ? { data: document.data } : upgrade(document.data, migrations, file);
    const parts = upgradeParts(root, model.plugins, 'code' in upgraded ? document.data : upgraded.data, file, true);
    const { values, findings } = readDocument(root, document, parts.data, { file });
    findings.unshift(...parts.stuck.values());
    if ('code' in upgraded) findings.unshift(upgraded);
    if (content.kind === 'refused') findings.unshift(content.finding);
    if (content.kind === 'damaged') {
      findings.unshift(describeDamage(file, content, 'file-broken', 'Ask an administrator to mend it.'));
    }
    problems.replace(followed, findings);
    model.load(layer, values);
  }

  load();
  model.sources.add(load);
  return () => followed.close();
}
