// Warns of a default that would be another at each start, because it differs between calls and is never saved.
import { quote } from '../../shared/paths.ts';
import { getIn, isEqual } from '../../shared/values.ts';
import { declaredDefault, defaultOf } from './defaults.ts';
import type { Field, GroupField, SettingField } from './fields.ts';

/** One line for the log for each such setting of a definition. The lines hold no values. */
export function unstableDefaultWarnings(root: GroupField): string[] {
  const lines: string[] = [];

  function visit(field: Field, given: unknown): void {
    if (field.children) {
      const defaults = given ?? groupDefault(field);
      field.children.forEach((child, key) => {
        // A plugin is a definition of its own.
        if (!child.children || !child.isRoot) visit(child, defaults && getIn(defaults, [key]));
      });
    } else if (!field.saveDefault && differsNow(field, given)) {
      lines.push(
        `The default of ${quote(field.keys)} differs between calls, so the setting has another value at each start. ` +
          'Add .meta({ saveDefault: true }) to save it at the first start.',
      );
    }
  }

  visit(root, undefined);
  return lines;
}

function groupDefault({ schema }: GroupField): unknown {
  try {
    return declaredDefault(schema);
  } catch {
    return undefined;
  }
}

function differsNow(field: SettingField, given: unknown): boolean {
  const { schema, defaultValue } = field;
  try {
    // The first comparison settles nearly every setting without running zod.
    if (isEqual(given ?? declaredDefault(schema), defaultValue)) return false;
    return !isEqual(defaultOf(field, given), defaultValue);
  } catch {
    // The app's function gave a default when the settings were defined, and now throws.
    return true;
  }
}
