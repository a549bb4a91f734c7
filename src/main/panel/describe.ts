import type { GroupDescription, SettingDescription } from '../../shared/description.ts';
import type { Field, GroupField } from '../schema/fields.ts';
import { metaOf } from '../schema/zod-shape.ts';
import { resolveCondition } from './conditions.ts';
import { controlFor } from './describe-control.ts';
import { metaText, wordsOf } from './labels.ts';

/** What a page needs to draw the settings that it may see. */
export function describeSettings(group: GroupField, outer: GroupField = group): GroupDescription {
  // A plugin does not know where it lives, so its conditions start at its own root.
  const root = group.isRoot ? group : outer;
  const children = [...group.children.values()]
    .filter((field) => field.access !== 'main-only' && !isHidden(field))
    .map((field): GroupDescription | SettingDescription =>
      field.children
        ? describeSettings(field, root)
        : {
            ...labelsOf(field, root),
            control: controlFor(field.schema, field.defaultValue),
            ...present({ help: metaText(field.schema, 'help'), merged: field.merged }),
          },
    )
    .filter((child) => child.children?.length !== 0);
  return { ...labelsOf(group, root), children, hidesSome: hidesSome(group) };
}

function labelsOf(field: Field, root: GroupField): Omit<SettingDescription, 'control' | 'children'> {
  return {
    keys: field.keys,
    ...wordsOf(field.schema, field.keys.at(-1) ?? ''),
    readOnly: field.access === 'read-only',
    ...present({ when: resolveCondition(field, root) }),
  };
}

/** An undefined member would still travel, once for each setting. */
function present<T extends object>(members: T): Partial<T> {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value)) as Partial<T>;
}

function isHidden(field: Field): boolean {
  return metaOf(field.schema).hidden === true;
}

function hidesSome(field: Field): boolean {
  if (field.access !== 'read-write') return false;
  return isHidden(field) || Boolean(field.children && (field.further || [...field.children.values()].some(hidesSome)));
}
