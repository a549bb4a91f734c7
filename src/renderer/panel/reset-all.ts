import type { GroupDescription, SettingDescription } from '../../shared/description.ts';
import type { Keys } from '../../shared/paths.ts';
import { isLocked } from '../forms/status.ts';
import type { Context } from './context.ts';
import { showDialog } from './dialog.ts';
import { button, h, setText } from './dom.ts';
import { explain } from './refusals.ts';
import { writeEach } from './resets.ts';

interface ResetActions {
  root(): GroupDescription;
  /** Called before the reset. What it returns is called after it. */
  begin(): () => void;
}

/** The "Reset all" button and the dialog that confirms it. */
export function createResetAll(context: Context, actions: ResetActions): HTMLElement {
  const { text } = context;
  const element = button({ part: 'button reset-all' }, ask, text.resetAll);

  function ask(): void {
    const error = h('p', { class: 'error', part: 'error', 'aria-live': 'polite' });
    const confirm = button({ class: 'danger', part: 'button danger-button' }, reset, text.resetAllConfirm);
    const dialog = showDialog(element, text, text.resetAllTitle, text.resetAllWarning, confirm, error);

    async function reset(): Promise<void> {
      const onReset = actions.begin();
      const resets = shownPaths(context, actions.root()).map((path) => () => context.settings.reset(path));
      const refusal = await writeEach(resets);
      if (context.signal.aborted) return;
      onReset();
      if (refusal) setText(error, explain(refusal, text));
      else dialog.close();
    }
  }

  return element;
}

/** The fewest paths that take in what the panel can change. Hidden settings are the app's state, and are kept. */
function shownPaths(context: Context, node: GroupDescription | SettingDescription): Keys[] {
  if (node.readOnly) return [];
  if (!node.children) return isLocked(context.settings, node.keys) ? [] : [node.keys];
  return node.hidesSome ? node.children.flatMap((child) => shownPaths(context, child)) : [node.keys];
}
