import { button, h, setAttributes } from './dom.ts';
import type { Heading } from './outline.ts';

export interface Navigation {
  readonly element: HTMLElement;
  /** During a search the section is not `shown`, but keeps the tab stop. */
  select(index: number, shown: boolean): void;
}

/** The sections as tabs: one stop for Tab, and arrow keys between them. */
export function createNavigation(
  label: string,
  sections: readonly Heading[],
  contentId: string,
  onSelect: (index: number) => void,
): Navigation {
  const tabs = sections.map(({ title }, index) =>
    button({ role: 'tab', 'aria-controls': contentId }, () => onSelect(index), title),
  );
  const element = h('div', { class: 'tabs', part: 'navigation', role: 'tablist', 'aria-label': label }, ...tabs);

  element.addEventListener('keydown', (event) => {
    const at = tabs.indexOf(event.target as HTMLButtonElement);
    const right = element.matches(':dir(rtl)') ? -1 : 1;
    const targets: Record<string, number> = {
      ArrowDown: at + 1,
      ArrowUp: at - 1,
      ArrowRight: at + right,
      ArrowLeft: at - right,
      Home: 0,
      End: -1,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const tab = tabs.at(target % tabs.length);
    tab?.focus();
    tab?.click();
  });

  return {
    element,
    select(index, shown) {
      tabs.forEach((tab, position) => {
        const selected = shown && position === index;
        setAttributes(tab, {
          'aria-selected': String(selected),
          tabindex: position === index ? 0 : -1,
          part: selected ? 'tab selected-tab' : 'tab',
        });
      });
    },
  };
}
