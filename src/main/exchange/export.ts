import path from 'node:path';
import { CopyOnWrite } from '../../core/data/copy-on-write.ts';
import type { Model } from '../../core/model/model.ts';
import { findNamespaceData, namespacePathsIn } from '../../core/namespaces/namespace.ts';
import { assertKnownOptions, assertMethods } from '../../core/options.ts';
import { encode } from '../../core/schema/encode.ts';
import { SettingsError } from '../../shared/errors.ts';
import { getIn, isEqual, type PlainObject } from '../../shared/values.ts';
import type { Format } from '../formats/custom.ts';
import { jsonc } from '../formats/jsonc/index.ts';
import type { UserLayer } from '../layers/user-layer.ts';
import { codeOf } from '../storage/fs-errors.ts';
import { realPath } from '../storage/paths.ts';
import { Writer } from '../storage/writer.ts';

export interface ExportOptions {
  /** The default is JSON. */
  format?: Pick<Format, 'stringify'>;
}

/** `ownFiles` are the store's own, which an export must not replace. */
export function exportValues(
  { model, userLayer }: { model: Model; userLayer: UserLayer },
  file: string,
  ownFiles: readonly string[],
  options: ExportOptions,
): void {
  assertKnownOptions('exportTo()', options, ['format']);
  const { format } = options;
  assertMethods('format', format, ['stringify']);
  const name = path.basename(file);
  if (ownFiles.some((own) => realPath(own) === realPath(file))) {
    throw new SettingsError('invalid-option', `${name} is one of the app's own settings files. Export to another.`);
  }
  const data = exportedData(model, userLayer.data.toSave());
  const bytes = Buffer.from(format ? format.stringify(data) : jsonc.empty.with(data).text);
  try {
    new Writer(file).write(bytes, { data });
  } catch (cause) {
    const error = new SettingsError(
      'write-failed',
      `${name} could not be written (${codeOf(cause)}). Choose another place.`,
    );
    error.cause = cause;
    throw error;
  }
}

/** The user's values. A plugin's data that no loaded version can read is taken as the file has it. */
function exportedData({ app, namespaces, settings }: Model, fileData: PlainObject): PlainObject {
  const copy = new CopyOnWrite({ $version: app.migrations.latest });
  const exportedAsValues = new Set([app]);
  for (const keys of namespacePathsIn(app.root, fileData)) {
    const { json } = findNamespaceData(app.root, fileData, keys);
    const plugin = namespaces.find(({ root }) => isEqual(root.keys, keys));
    const isReadable = plugin !== undefined && getIn(json, ['$version']) === plugin.migrations.latest;
    if (isReadable) exportedAsValues.add(plugin);
    copy.put(keys, isReadable ? plugin.migrations.stamp({}) : json);
  }
  for (const [field, { layers, namespace }] of settings) {
    if (layers.user !== undefined && exportedAsValues.has(namespace)) copy.put(field.keys, encode(field, layers.user));
  }
  return copy.data;
}
