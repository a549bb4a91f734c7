// Joins an administrator's sources to the `system` or the `policy` layer.

import { readValues } from '../../core/data/read-values.ts';
import type { Migrations } from '../../core/migrations/migrations.ts';
import { upgradeParts } from '../../core/migrations/plugin-parts.ts';
import { upgrade } from '../../core/migrations/upgrade.ts';
import type { Model } from '../../core/model/model.ts';
import type { Problems } from '../../core/problems.ts';
import type { SettingField } from '../../core/schema/fields.ts';
import type { Fields } from '../../shared/values.ts';
import { openAdminFile } from './admin-file.ts';
import type { AdminSource, Found, Place, Places, Reader } from './admin-source.ts';
import { readDocument } from './read-document.ts';

interface Surroundings {
  readonly model: Model;
  readonly migrations: Migrations;
  readonly problems: Problems;
}

export interface AdminLayer {
  /** The source that gives the layer its value for a setting. */
  sourceOf(field: SettingField): string | undefined;
  close(): void;
}

/** Keeps a layer in step with `places`. For each setting, or entry of a merged record, the last that has one counts. */
export function followAdminLayer(layer: keyof Places, places: readonly Place[], around: Surroundings): AdminLayer {
  const { model, problems } = around;
  const given = new Map<AdminSource, Found['values']>();
  const sources = places.map((place) => {
    const onChange = (): void => load([source]);
    const source: AdminSource =
      typeof place === 'string' ? openAdminFile(place, model.root.field, onChange) : place(onChange);
    return source;
  });

  function load(changed: readonly AdminSource[] = sources): void {
    for (const source of changed) {
      const { values, findings } = source.read(model.root.field, readerFor(source.name, around));
      given.set(source, values);
      problems.replace(source, findings);
    }
    const joined: Found['values'] = new Map();
    for (const values of given.values()) {
      for (const [field, value] of values) {
        const below = field.merged && (joined.get(field) as Fields | undefined);
        joined.set(field, below ? Object.freeze({ ...below, ...(value as Fields) }) : value);
      }
    }
    model.load(layer, joined);
  }

  if (sources.length > 0) {
    load();
    model.sources.add(load);
  }
  return {
    sourceOf: (field) => [...given].findLast(([, values]) => values.has(field))?.[0].name,
    close() {
      for (const source of sources) source.close();
    },
  };
}

function readerFor(file: string, { model, migrations }: Surroundings): Reader {
  const root = model.root.field;
  return (data, document) => {
    // What has no `$version` was written by hand for the schema as it is.
    const upgraded = data.$version === undefined ? { data } : upgrade(data, migrations, file);
    const parts = upgradeParts(root, model.plugins, 'code' in upgraded ? data : upgraded.data, file, () => true);
    const found = document
      ? readDocument(root, document, parts.data, { file })
      : readValues(root, parts.data, { file });
    found.findings.unshift(...('code' in upgraded ? [upgraded] : []), ...parts.stuck.values());
    return found;
  };
}
