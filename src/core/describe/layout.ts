// Arranges settings as the root's `.meta({ layout })` says, for an app that shows them otherwise than it stores them.
import { both } from '../../shared/conditions.ts';
import type { Condition, GroupDescription, SettingDescription, Warning } from '../../shared/description.ts';
import type { Keys } from '../../shared/paths.ts';
import { isPlainObject, MAX_DEPTH } from '../../shared/values.ts';
import type { Field } from '../schema/fields.ts';
import { type Meta, wordsOf } from './labels.ts';

type Node = GroupDescription | SettingDescription;

/** The dotted path of a setting or group, or a section. A section inside another is a heading. */
type Entry = string | (Meta & { key: string; children: Entry[] });

const MALFORMED =
  "The schema's `layout` is ignored. Give it as a list of paths and of sections, each as { key, children: [...] } with a key of its own.";

/** What the layout does not name follows it, as it would be without one. */
export function arrange(
  given: unknown,
  root: GroupDescription,
  field: Field,
): { layout?: Node[]; warnings: Warning[] } {
  if (given === undefined) return { warnings: [] };
  if (!isLayout(given, 0)) return { warnings: [[MALFORMED]] };
  const sections = sectionsIn(given, '');
  if (new Set(sections).size < sections.length) return { warnings: [[MALFORMED]] };

  const nodes = new Map(withOuterConditions(root.children).map((node) => [idOf(node), node]));
  const named = pathsIn(given);
  // A section with the path of a group takes its place, and has the rest of its settings.
  const replaced = sections.filter((id) => nodes.get(id)?.children);
  const taken = new Set([...named, ...replaced]);
  const placed = new Set(replaced);

  /** Without what is shown elsewhere. Nothing, if that leaves a group empty. */
  function remainsOf(node: Node): Node[] {
    if (!node.children) return [node];
    const children = node.children.filter((child) => !taken.has(idOf(child))).flatMap(remainsOf);
    return children.length > 0 ? [{ ...node, children }] : [];
  }

  function place(entry: Entry, outer: Keys): Node[] {
    const keys = typeof entry === 'string' ? [entry] : [...outer, entry.key];
    const id = keys.join('.');
    const node = nodes.get(id);
    if (typeof entry === 'string') {
      if (!node || placed.has(id)) return [];
      placed.add(id);
      return remainsOf(node);
    }
    const group = node?.children ? node : undefined;
    const rest = (group?.children ?? []).map(idOf).filter((path) => !taken.has(path));
    const children = [...entry.children, ...rest].flatMap((child) => place(child, keys));
    const words = wordsOf({ title: group?.title, description: group?.description, ...entry }, entry.key);
    return children.length > 0
      ? [{ keys, ...words, readOnly: false, hidesSome: false, isSection: true, children }]
      : [];
  }

  const unnamed = root.children.map(idOf).filter((path) => !taken.has(path));
  return { layout: [...given, ...unnamed].flatMap((entry) => place(entry, [])), warnings: pathWarnings(named, field) };
}

function idOf({ keys }: Node | Field): string {
  return keys.join('.');
}

function isLayout(given: unknown, depth: number): given is Entry[] {
  const isSection = (entry: unknown): boolean =>
    isPlainObject(entry) && typeof entry.key === 'string' && entry.key !== '' && isLayout(entry.children, depth + 1);
  return Array.isArray(given) && depth < MAX_DEPTH && given.every((one) => typeof one === 'string' || isSection(one));
}

function pathsIn(entries: readonly Entry[]): string[] {
  return entries.flatMap((entry) => (typeof entry === 'string' ? entry : pathsIn(entry.children)));
}

function sectionsIn(entries: readonly Entry[], prefix: string): string[] {
  return entries.flatMap((entry) =>
    typeof entry === 'string' ? [] : [prefix + entry.key, ...sectionsIn(entry.children, `${prefix}${entry.key}.`)],
  );
}

/** Every node at any depth, with the conditions of its groups, which it keeps wherever it is shown. */
function withOuterConditions(children: readonly Node[], when?: Condition, enabledWhen?: Condition): Node[] {
  return children.flatMap((child) => {
    const node = { ...child, when: both(when, child.when), enabledWhen: both(enabledWhen, child.enabledWhen) };
    return [node, ...withOuterConditions(child.children ?? [], node.when, node.enabledWhen)];
  });
}

/** A hidden or main-only setting is no mistake, and must not be named to a page. */
function pathWarnings(named: readonly string[], root: Field): Warning[] {
  const all = (field: Field): Field[] => [field, ...[...(field.children?.values() ?? [])].flatMap(all)];
  const fields = all(root);
  const known = new Set(fields.map(idOf));
  // Nor is a plugin that has yet to load.
  const open = fields.filter((field) => field.children && field.isExtensible).map(idOf);
  return named
    .filter((path) => !known.has(path) && !open.some((group) => path.startsWith(`${group}.`)))
    .map((path) => [`The schema's \`layout\` names ${JSON.stringify(path)}, which is no setting or group.`]);
}
