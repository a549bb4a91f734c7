import type { GroupDescription, SettingDescription } from '../../shared/description.ts';
import type { Field, GroupField } from '../schema/fields.ts';
import { metaOf } from '../schema/zod-shape.ts';
import { controlFor } from './describe-control.ts';
import { metaText, titleFromKey } from './labels.ts';

/** What a page needs to draw the settings that it may see. */
export function describeSettings(group: GroupField): GroupDescription {
  const children = [...group.children.values()]
    .filter((field) => field.access !== 'main-only' && !isHidden(field))
    .map((field): GroupDescription | SettingDescription =>
      field.children
        ? describeSettings(field)
        : { ...labelsOf(field), control: controlFor(field.schema, field.defaultValue) },
    )
    .filter((child) => child.children?.length !== 0);
  return { ...labelsOf(group), children, hidesSome: hidesSome(group) };
}

function labelsOf({ keys, schema, access }: Field): Omit<SettingDescription, 'control' | 'children'> {
  return {
    keys,
    title: metaText(schema, 'title') ?? titleFromKey(keys.at(-1) ?? ''),
    description: metaText(schema, 'description'),
    readOnly: access === 'read-only',
  };
}

function isHidden(field: Field): boolean {
  return metaOf(field.schema).hidden === true;
}

function hidesSome(field: Field): boolean {
  return field.access === 'read-write' && (isHidden(field) || [...(field.children?.values() ?? [])].some(hidesSome));
}
