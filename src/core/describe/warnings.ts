// What the panel tells the app's developer of hints that it cannot follow.
import type { Control, ControlHint, GroupDescription, SettingDescription, Warning } from '../../shared/description.ts';
import { quote } from '../../shared/paths.ts';
import { controlsIn } from './describe-control.ts';
import { TEXT_KINDS } from './describe-single.ts';
import { LIST_NAMES } from './lists.ts';

const FOR_TEXTS: readonly string[] = TEXT_KINDS;
const FOR_NUMBERS = ['number', 'slider', 'percent'];
const BUILT_IN = [...FOR_TEXTS, ...FOR_NUMBERS, 'date', 'radio', 'checkboxes', 'list', 'json'];

const LIST = `a list, a function that returns one, or one of ${LIST_NAMES.join(', ')}`;
const HINT_USES: Record<ControlHint, string> = {
  choicesFrom: `Give a text or number setting ${LIST}.`,
  suggestionsFrom: `Give a setting with a one-line text field ${LIST}.`,
  onValue: 'Give a setting that has exactly two values one of them.',
  unitSize: "Give a number setting a number above 0, and not beside control: 'percent'.",
  confirm: 'Give a switch, a select or radio buttons a question for some of its values, as in { true: "…" }.',
};

export function warningsAbout(node: GroupDescription | SettingDescription): Warning[] {
  const inner = node.children
    ? node.children.flatMap(warningsAbout)
    : controlsIn(node.control).flatMap((control) => controlWarnings(quote(node.keys), control));
  return [...conditionWarnings(node), ...inner];
}

function controlWarnings(setting: string, control: Control): Warning[] {
  const { wanted, ignoredHints = [] } = control;
  const warnings = ignoredHints.map(
    (hint): Warning => [`${setting} cannot follow its \`${hint}\`. ${HINT_USES[hint]}`],
  );
  for (const { key, hasInvalidCondition } of 'fields' in control ? control.fields : []) {
    if (!hasInvalidCondition) continue;
    const remedy = 'There a path names another field of the same object. For anything else, give a function.';
    warnings.push([`${setting} ignores a condition on its field ${JSON.stringify(key)}. ${remedy}`]);
  }
  if (wanted && !BUILT_IN.includes(wanted)) {
    const fault = `asks for the unknown control ${JSON.stringify(wanted)}, and gets the usual one`;
    warnings.push([`${setting} ${fault}. Add it to panel.controls.`, wanted]);
  } else if (wanted && isForOtherType(wanted, control)) {
    const fault = `asks for the control ${JSON.stringify(wanted)}, which is for another type, and gets the usual one`;
    warnings.push([`${setting} ${fault}.`, wanted]);
  }
  return warnings;
}

function isForOtherType(wanted: string, { kind }: Control): boolean {
  if (FOR_NUMBERS.includes(wanted)) return kind === 'text' || kind === 'switch';
  return FOR_TEXTS.includes(wanted) && (kind === 'number' || kind === 'switch');
}

function conditionWarnings(node: GroupDescription | SettingDescription): Warning[] {
  const outcomes = [
    ['when', 'shown'],
    ['enabledWhen', 'enabled'],
  ] as const;
  return outcomes
    .filter(([name]) => node[name] === 'invalid')
    .map(([name, outcome]) => [
      `${quote(node.keys)} is always ${outcome}. Give its \`${name}\` as { path, is }, with the path of a setting that pages can read, as a function that does not fail, or as { any }, { all } or { not } of such conditions.`,
    ]);
}
