// In the results of a search, tells what turns a hidden or greyed row on, and leads to that setting.
import { isAvailable, requirementOf } from './conditions.ts';
import type { RowContext } from './context.ts';
import { button, h, newId, setText } from './dom.ts';
import type { Item, SettingItem } from './outline.ts';

export interface RequirementNote {
  readonly element: HTMLElement;
  /** Returns whether the row is available. */
  refresh(): boolean;
}

export function createRequirementNote(context: RowContext, item: Item): RequirementNote {
  let target: SettingItem | undefined;
  const words = h('span');
  const link = button({ class: 'link', part: 'link' }, () => target && context.goTo(target.keys));
  const element = h('p', { id: newId(), class: 'note', part: 'note requirement' }, words, link);
  return {
    element,
    refresh() {
      const available = isAvailable(context, item);
      const requirement =
        available || !context.state.query.trim() ? undefined : requirementOf(context, item, context.settingAt);
      target = requirement?.setting;
      element.hidden = !requirement?.sentence;
      link.hidden = !target;
      setText(words, requirement?.sentence);
      setText(link, target && context.text.goTo(target.title));
      return available;
    },
  };
}
