// Lays main's description out as sections of settings in the panel's language, and searches them. No DOM here.
import type { Control, GroupDescription, SettingDescription } from '../../shared/description.ts';
import { type Keys, toPath } from '../../shared/paths.ts';
import type { PanelText } from './text.ts';

export interface Heading {
  readonly title: string;
  readonly description: string;
}

export interface Item extends Heading {
  readonly keys: Keys;
  readonly control: Control;
  readonly readOnly: boolean;
  /** Its section, then the groups inside that. The settings of one group share the array. */
  readonly trail: readonly Heading[];
  readonly searchText: string;
}

export interface Section extends Heading {
  readonly items: readonly Item[];
}

export function outline(root: GroupDescription, text: PanelText): Section[] {
  const headingOf = ({ keys, title, description = '' }: GroupDescription | SettingDescription): Heading => ({
    title: text.title(toPath(keys), title),
    description: text.description(toPath(keys), description),
  });

  function itemOf(setting: SettingDescription, trail: readonly Heading[]): Item {
    const { keys, readOnly } = setting;
    const heading = headingOf(setting);
    const control = translate(setting.control, (value, label) => text.choice(toPath(keys), value, label));
    const choices = control.kind === 'choice' ? control.choices.map((choice) => choice.label) : [];
    const words = [heading.title, heading.description, keys.join('.'), ...trail.map(({ title }) => title), ...choices];
    return { ...heading, keys, control, readOnly, trail, searchText: fold(words.join(' ')) };
  }

  /** A group's own settings come before its groups, so that each heading appears once. */
  function itemsIn(children: GroupDescription['children'], trail: readonly Heading[]): Item[] {
    return [
      ...children.flatMap((child) => (child.children ? [] : itemOf(child, trail))),
      ...children.flatMap((child) => (child.children ? itemsIn(child.children, [...trail, headingOf(child)]) : [])),
    ];
  }

  const sectionOf = (heading: Heading, children: GroupDescription['children']): Section => ({
    ...heading,
    items: itemsIn(children, [heading]),
  });
  const loose = root.children.filter((child) => !child.children);
  const groups = root.children.filter((child): child is GroupDescription => Boolean(child.children));
  const general = groups.find((group) => group.keys[0] === 'general');
  const sections = groups.map((group) =>
    sectionOf(headingOf(group), group === general ? [...loose, ...group.children] : group.children),
  );
  if (general || loose.length === 0) return sections;
  return [sectionOf({ title: text.general, description: '' }, loose), ...sections];
}

/** The settings that have every word of `query`, whatever its case and accents. */
export function search(sections: readonly Section[], query: string): Item[] {
  const words = fold(query).split(/\s+/);
  return sections.flatMap(({ items }) => items.filter((item) => words.every((word) => item.searchText.includes(word))));
}

function fold(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

function translate<C extends Control>(control: C, labelOf: (value: unknown, label: string) => string): C {
  if ('value' in control) {
    return {
      ...control,
      key: control.key && translate(control.key, labelOf),
      value: translate(control.value, labelOf),
    };
  }
  if (control.kind !== 'choice') return control;
  return { ...control, choices: control.choices.map(({ value, label }) => ({ value, label: labelOf(value, label) })) };
}
