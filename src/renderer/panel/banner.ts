import type { Problem } from '../../shared/types.ts';
import { h, icon, iconButton } from './dom.ts';
import type { PanelText } from './text.ts';

export interface Banner {
  readonly element: HTMLElement;
  show(problems: readonly Problem[]): void;
}

/** Lists the store's problems. A dismissed one stays away until it is mended and comes back. */
export function createBanner(text: PanelText, onDismiss: () => void): Banner {
  const element = h('div', { role: 'alert' });
  let dismissed = new Set<string>();

  function show(all: readonly Problem[]): void {
    // A key that an older version left behind does no harm, and there is nothing for the user to do about it.
    const problems = all.filter(({ code }) => code !== 'unknown-key');
    const messages = problems.map(({ message }) => message);
    dismissed = new Set(messages.filter((message) => dismissed.has(message)));
    const shown = problems.filter(({ message }) => !dismissed.has(message));
    element.replaceChildren();
    if (shown.length === 0) return;

    const dismiss = iconButton('close', text.dismiss, 'dismiss', () => {
      dismissed = new Set(messages);
      show(problems);
      onDismiss();
    });
    const list = h('ul', {}, ...shown.map((problem) => h('li', { part: 'problem' }, text.problem(problem))));
    const words = h('div', {}, h('strong', {}, text.problems(shown.length)), list);
    element.append(h('div', { class: 'banner', part: 'banner' }, icon('warning'), words, dismiss));
  }

  return { element, show };
}
