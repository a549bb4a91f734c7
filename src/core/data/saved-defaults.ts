import type { PlainObject } from '../../shared/values.ts';
import { encode } from '../schema/encode.ts';
import type { Field, GroupField, SettingField } from '../schema/fields.ts';
import { SettingsData } from './settings-data.ts';

/** `data` with the default of each setting that is marked `saveDefault` and has no value, neither there nor `elsewhere`. */
export function withSavedDefaults(
  root: GroupField,
  data: PlainObject,
  elsewhere: (field: SettingField) => boolean,
): PlainObject {
  if (!root.features.has('saveDefault')) return data;
  const result = new SettingsData(root, data);
  const visit = (field: Field): void => {
    if (field.children) {
      field.children.forEach(visit);
    } else if (field.saveDefault && field.defaultValue !== undefined && !elsewhere(field)) {
      const keys = field.keys.slice(root.keys.length);
      if (result.get(keys) === undefined) result.set(keys, encode(field, field.defaultValue));
    }
  };
  visit(root);
  return result.data;
}
