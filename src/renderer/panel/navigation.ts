import type { Context } from './context.ts';
import { arrange, button, h, setAttributes } from './dom.ts';
import type { Heading } from './outline.ts';
import { sectionIcon } from './own-rows.ts';

export interface Navigation {
  readonly element: HTMLElement;
  /** During a search the `current` section is not `shown`, but keeps the tab stop. */
  show(sections: readonly Heading[], current: Heading | undefined, shown: boolean): void;
  /** Marks the sections that hold a refused edit. */
  markRefused(sections: readonly Heading[]): void;
}

/** The sections as tabs: one stop for Tab, and arrow keys between them. */
export function createNavigation(context: Context, contentId: string, onSelect: (id: string) => void): Navigation {
  const element = h('div', { class: 'tabs', part: 'navigation', role: 'tablist', 'aria-label': context.text.sections });
  const made = new Map<string, { section: Heading; tab: HTMLButtonElement }>();
  let tabs: HTMLButtonElement[] = [];

  function tabOf(section: Heading): HTMLButtonElement {
    const { id, title } = section;
    const known = made.get(id);
    const tab = known?.tab ?? button({ role: 'tab', 'aria-controls': contentId }, () => onSelect(id));
    if (known?.section !== section) tab.replaceChildren(sectionIcon(context, id) ?? '', h('span', {}, title));
    made.set(id, { section, tab });
    return tab;
  }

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
    markRefused(sections) {
      for (const [id, { tab }] of made) {
        const isRefused = sections.some((section) => section.id === id);
        setAttributes(tab, { 'data-refused': isRefused, title: isRefused && context.text.hasRefusedEdit });
      }
    },
    show(sections, current, shown) {
      tabs = sections.map((section) => {
        const tab = tabOf(section);
        const selected = shown && section === current;
        setAttributes(tab, {
          'aria-selected': String(selected),
          tabindex: section === current ? 0 : -1,
          part: selected ? 'tab selected-tab' : 'tab',
        });
        return tab;
      });
      // One section needs no navigation.
      element.hidden = tabs.length < 2;
      arrange(element, element.hidden ? [] : tabs);
    },
  };
}
