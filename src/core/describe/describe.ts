import type { GroupDescription, SettingDescription } from '../../shared/description.ts';
import type { Field, GroupField } from '../schema/fields.ts';
import { metaOf } from '../schema/zod-shape.ts';
import type { AppState } from './app-state.ts';
import { conditionOnSettings } from './conditions.ts';
import { controlFor } from './describe-control.ts';
import { asText, type Meta, wordsOf } from './labels.ts';

/** What a field takes from the groups around it. */
interface Scope {
  /** Where the paths in conditions start. */
  readonly root: GroupField;
  readonly appState: AppState | undefined;
  readonly advanced?: boolean | undefined;
}

/** What a page needs to draw the settings that it may see. */
export function describeSettings(root: GroupField, appState?: AppState): GroupDescription {
  return describeGroup(root, { root, appState });
}

function describeGroup(group: GroupField, outer: Scope): GroupDescription {
  // A plugin does not know where it lives, so its conditions start at its own root.
  const root = group.isRoot ? group : outer.root;
  const own = commonPartOf(group, metaOf(group.schema), { ...outer, root });
  const scope: Scope = { ...outer, root, advanced: own.advanced };
  const children: (GroupDescription | SettingDescription)[] = [];
  let hidesSome = Boolean(group.catchAll);
  for (const field of group.children.values()) {
    const meta = metaOf(field.schema);
    if (field.access === 'main-only' || meta.hidden === true) {
      hidesSome ||= field.access === 'read-write';
    } else if (field.children) {
      const inner = describeGroup(field, scope);
      hidesSome ||= inner.hidesSome;
      if (inner.children.length > 0) children.push(inner);
    } else {
      const control = withoutUndefined(controlFor(field.schema, field.defaultValue, meta, scope.appState));
      const hints = { help: asText(meta.help), merged: field.merged || undefined, restart: field.restart || undefined };
      children.push(withoutUndefined({ ...commonPartOf(field, meta, scope), ...hints, control }));
    }
  }
  hidesSome &&= group.access === 'read-write';
  return { ...own, children, hidesSome };
}

function commonPartOf(
  { keys, access }: Field,
  meta: Meta,
  { root, appState, advanced }: Scope,
): Omit<SettingDescription, 'control' | 'children'> {
  const { title, description } = wordsOf(meta, keys.at(-1) ?? '', appState);
  return {
    keys,
    title,
    description,
    readOnly: access === 'read-only',
    advanced: advanced || meta.advanced === true || undefined,
    when: conditionOnSettings(meta.when, root, appState),
    enabledWhen: conditionOnSettings(meta.enabledWhen, root, appState),
  };
}

/** An undefined member would still travel, once for each setting. */
function withoutUndefined<T extends object>(members: T): T {
  const kept = {} as T;
  for (const key in members) if (members[key] !== undefined) kept[key] = members[key];
  return kept;
}
