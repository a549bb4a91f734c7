import type { GroupField } from './fields.ts';
import { metaOf } from './zod-shape.ts';

/** What a page needs to draw the settings that it may see. */
export function describeSettings(group: GroupField): unknown {
  return [...group.children.values()]
    .filter((field) => field.access !== 'main-only')
    .map((field) => ({
      keys: field.keys,
      title: metaOf(field.schema).title,
      children: field.children && describeSettings(field),
    }));
}
