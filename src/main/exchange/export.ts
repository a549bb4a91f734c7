import path from 'node:path';
import { Draft } from '../../core/data/draft.ts';
import { stampParts } from '../../core/migrations/plugin-parts.ts';
import type { Model } from '../../core/model/model.ts';
import { assertKnownOptions, assertMethods } from '../../core/options.ts';
import { encode } from '../../core/schema/encode.ts';
import { SettingsError } from '../../shared/errors.ts';
import type { Format } from '../formats/custom.ts';
import { jsonc } from '../formats/jsonc/index.ts';
import { codeOf } from '../storage/fs-errors.ts';
import { realPath } from '../storage/paths.ts';
import { Writer } from '../storage/writer.ts';

export interface ExportOptions {
  /** The default is JSON. */
  format?: Pick<Format, 'stringify'>;
}

/** `ownFiles` are the store's own, which an export must not replace. */
export function exportValues(
  model: Model,
  version: string,
  file: string,
  ownFiles: readonly string[],
  options: ExportOptions,
): void {
  assertKnownOptions('exportTo()', options, ['format']);
  const { format } = options;
  assertMethods('format', format, ['stringify']);
  if (ownFiles.some((own) => realPath(own) === realPath(file))) {
    throw new SettingsError(
      'invalid-option',
      `${path.basename(file)} is one of the app's own settings files. Export to another.`,
    );
  }
  const draft = new Draft({ $version: version });
  for (const [field, { layers }] of model.settings) {
    if (layers.user !== undefined) draft.put(field.keys, encode(field, layers.user));
  }
  const data = stampParts(model.root.field, model.plugins, draft.data);
  const bytes = Buffer.from(format ? format.stringify(data) : jsonc.empty.with(data).text);
  try {
    new Writer(file).write(bytes, { data });
  } catch (error) {
    const message = `${path.basename(file)} could not be written (${codeOf(error)}). Choose another place.`;
    throw Object.assign(new SettingsError('write-failed', message), { cause: error });
  }
}
