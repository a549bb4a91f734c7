// What the panel tells the app's developer of hints that it cannot follow.
import type { ControlHint, GroupDescription, SettingDescription, Warning } from '../../shared/description.ts';
import { quote } from '../../shared/paths.ts';
import { controlsIn } from './describe-control.ts';
import { LIST_NAMES } from './lists.ts';

const BUILT_IN =
  'text multiline color password file folder shortcut number slider percent date radio checkboxes list json'.split(' ');

const LIST = `a list, a function that returns one, or one of ${LIST_NAMES.join(', ')}`;
const HINT_USES: Record<ControlHint, string> = {
  choicesFrom: `Give a text or number setting ${LIST}.`,
  suggestionsFrom: `Give a setting with a one-line text field ${LIST}.`,
  onValue: 'Give a setting that has exactly two values one of them.',
  unitSize: "Give a number setting a number above 0, and not beside control: 'percent'.",
  confirm: 'Give a switch or a choice a question for some of its values, as in { true: "…" }.',
};

export function warningsAbout(node: GroupDescription | SettingDescription): Warning[] {
  const warnings = node.children
    ? node.children.flatMap(warningsAbout)
    : controlsIn(node.control).flatMap(({ wanted }): Warning[] => {
        if (!wanted || BUILT_IN.includes(wanted)) return [];
        const fault = `asks for the unknown control ${JSON.stringify(wanted)}, and gets the usual one`;
        return [[`${quote(node.keys)} ${fault}. Add it to panel.controls.`, wanted]];
      });
  return [...conditionWarnings(node), ...hintWarnings(node), ...warnings];
}

function hintWarnings(node: GroupDescription | SettingDescription): Warning[] {
  const ignored = node.children ? [] : controlsIn(node.control).flatMap(({ ignoredHints = [] }) => ignoredHints);
  return ignored.map((hint) => [`${quote(node.keys)} cannot follow its \`${hint}\`. ${HINT_USES[hint]}`]);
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
