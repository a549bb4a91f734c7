// What the panel tells the app's developer of hints that it cannot follow.
import type { GroupDescription, SettingDescription, Warning } from '../../shared/description.ts';
import { quote } from '../../shared/paths.ts';
import { controlsIn } from './describe-control.ts';

const BUILT_IN = 'text multiline color password file folder shortcut number slider date json'.split(' ');

export function warningsAbout(node: GroupDescription | SettingDescription): Warning[] {
  const warnings = node.children
    ? node.children.flatMap(warningsAbout)
    : controlsIn(node.control).flatMap(({ wanted }): Warning[] => {
        if (!wanted || BUILT_IN.includes(wanted)) return [];
        const fault = `asks for the unknown control ${JSON.stringify(wanted)}, and gets the usual one`;
        return [[`${quote(node.keys)} ${fault}. Add it to panel.controls.`, wanted]];
      });
  if (node.when !== 'invalid') return warnings;
  const remedy = 'Give its `when` the `path` of a setting that pages can read, and `is`.';
  return [[`${quote(node.keys)} is always shown. ${remedy}`], ...warnings];
}
