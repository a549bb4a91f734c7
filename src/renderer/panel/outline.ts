// Lays main's description and the app's own rows out as sections in the panel's language. No DOM here.
import type { Condition, Description, GroupDescription, SettingDescription } from '../../shared/description.ts';
import { type Keys, quote, startsWith, toPath } from '../../shared/paths.ts';
import type { Additions, PanelSecret } from './additions.ts';
import type { Words } from './text.ts';
import { translate } from './translate.ts';

export interface Heading {
  /** For a group, its dotted path. */
  readonly id: string;
  readonly title: string;
  readonly description: string;
}

interface Listed extends Heading {
  /** Its section, then the groups inside that. */
  readonly trail: readonly Heading[];
  /** Its own `when`, and those of the groups around it. */
  readonly shownWhen: readonly Condition[];
  /** Likewise for `enabledWhen`. */
  readonly enabledWhen: readonly Condition[];
  readonly advanced?: boolean | undefined;
  /** What search looks in, beside the headings. */
  words(): string;
}

export interface SettingItem
  extends Listed,
    Pick<SettingDescription, 'keys' | 'control' | 'readOnly' | 'help' | 'merged' | 'restart'> {
  readonly own?: undefined;
  readonly hasShortcuts: boolean;
}

/** A row that the app adds. */
export interface OwnRow extends Omit<Listed, keyof Scope> {
  readonly own: HTMLElement | PanelSecret;
  /** What `show()` knows it by: an element's id, or a secret's name. */
  readonly name: string;
  /** The dotted path of a group or a setting, or the name of a section of its own. */
  readonly at: string;
  /** The title of that section. */
  readonly section?: string | undefined;
}

export type Item = SettingItem | (Listed & OwnRow);

export interface Section extends Heading {
  readonly items: readonly Item[];
}

interface Extras {
  readonly rows?: readonly OwnRow[];
  readonly choices?: Additions['choices'];
}

type Node = GroupDescription | SettingDescription;
type Conditions = Pick<Listed, 'shownWhen' | 'enabledWhen' | 'advanced'>;
type Scope = Conditions & Pick<Listed, 'trail'>;

const ALWAYS: Conditions = { shownWhen: [], enabledWhen: [] };

export function outline(
  root: Pick<Description, 'children' | 'layout'>,
  text: Words,
  { rows = [], choices = {} }: Extras = {},
): Section[] {
  const unlisted = new Set(rows);
  const headingOf = ({ keys, title, description = '' }: Node): Heading => ({
    id: keys.join('.'),
    title: text.title(toPath(keys), title),
    description: text.description(toPath(keys), description),
  });
  const rowsAt = (at: string, scope: Scope): Item[] =>
    rows.filter((row) => row.at === at && unlisted.delete(row)).map((row) => ({ ...row, ...scope }));

  /** The setting, and the app's rows that follow it and show only when it does. */
  function itemsOf(setting: SettingDescription, outer: Scope): Item[] {
    const { keys } = setting;
    const scope = { trail: outer.trail, ...conditionsOf(setting, outer) };
    const { labels, ...translated } = translate(setting.control, keys, text, choices);
    const item: SettingItem = {
      ...setting,
      ...headingOf(setting),
      ...scope,
      ...translated,
      id: quote(keys),
      words: () => [keys.join('.'), ...labels].join(' '),
    };
    return [item, ...rowsAt(keys.join('.'), scope)];
  }

  /** A group's own settings come before its groups, so that each heading appears once. */
  function itemsIn(
    heading: Heading,
    children: readonly Node[],
    trail: readonly Heading[],
    conditions: Conditions,
  ): Item[] {
    const scope = { trail: [...trail, heading], ...conditions };
    return [
      ...children.flatMap((child) => (child.children ? [] : itemsOf(child, scope))),
      ...rowsAt(heading.id, scope),
      ...children.flatMap((child) =>
        child.children ? itemsIn(headingOf(child), child.children, scope.trail, conditionsOf(child, conditions)) : [],
      ),
    ];
  }

  const sectionOf = (heading: Heading, children: readonly Node[], conditions = ALWAYS): Section => ({
    ...heading,
    items: itemsIn(heading, children, [], conditions),
  });
  const nodes = root.layout ?? root.children;
  const loose = nodes.filter((child) => !child.children);
  const groups = nodes.filter((child): child is GroupDescription => Boolean(child.children));
  const general = groups.find((group) => group.keys.join('.') === 'general');
  const sections = groups.map((group) =>
    sectionOf(
      headingOf(group),
      group === general ? [...loose, ...group.children] : group.children,
      conditionsOf(group, ALWAYS),
    ),
  );
  if (!general) sections.unshift(sectionOf({ id: 'general', title: text.general, description: '' }, loose));
  for (const { at, section } of unlisted)
    if (section) sections.push(sectionOf({ id: at, title: section, description: '' }, []));
  return sections.filter(({ items }) => items.length > 0);
}

function conditionsOf({ when, enabledWhen, advanced }: Node, outer: Conditions): Conditions {
  return {
    advanced,
    shownWhen: typeof when === 'object' ? [...outer.shownWhen, when] : outer.shownWhen,
    enabledWhen: typeof enabledWhen === 'object' ? [...outer.enabledWhen, enabledWhen] : outer.enabledWhen,
  };
}

export function isSetting(item: Item): item is SettingItem {
  return !item.own;
}

/** The row that a path names or leads into, or else the rows of the group that it names. */
export function itemsAt(sections: readonly Section[], keys: Keys): Item[] {
  const path = keys.join('.');
  const all = sections.flatMap(({ items }) => items);
  const row = all.find((item) => (item.own ? item.name === path : startsWith(keys, item.keys)));
  return row ? [row] : all.filter(({ trail }) => trail.some(({ id }) => id === path));
}
