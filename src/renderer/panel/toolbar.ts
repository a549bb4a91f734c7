// The search box with its key, and the "Changed only" filter.
import type { Context, PanelState } from './context.ts';
import { button, h, icon, isCommandKey, onEscape, setAttributes, setText } from './dom.ts';

type Filter = Pick<PanelState, 'query' | 'changedOnly'>;

export interface Toolbar {
  readonly search: HTMLElement;
  readonly changedOnly: HTMLElement;
  /** `found` is for screen readers. */
  show(filter: Filter, found: string | undefined): void;
  focus(): void;
}

export function createToolbar({ text, panel, signal }: Context, onChange: (filter: Partial<Filter>) => void): Toolbar {
  const box = h('input', { type: 'search', part: 'search', placeholder: text.search, 'aria-label': text.search });
  const status = h('p', { class: 'unseen', role: 'status' });
  const toggle: HTMLElement = button(
    { class: 'filter', part: 'button changed-only', title: text.changedOnly },
    () => onChange({ changedOnly: toggle.ariaPressed !== 'true' }),
    icon('filter'),
    h('span', {}, text.changedOnly),
  );

  box.addEventListener('input', () => onChange({ query: box.value }));
  onEscape(
    box,
    () => box.value !== '',
    () => onChange({ query: '' }),
  );
  const page = panel.ownerDocument;
  const onKey = (event: KeyboardEvent): void => {
    if (!isCommandKey(event, 'F') || event.defaultPrevented) return;
    // In a window that has just opened, nothing has the focus.
    const isUnclaimed = event.target === page.body && panel.checkVisibility();
    if (event.currentTarget === page && !isUnclaimed) return;
    event.preventDefault();
    box.focus();
    box.select();
  };
  panel.addEventListener('keydown', onKey, { signal });
  page.addEventListener('keydown', onKey, { signal });

  return {
    search: h('div', { class: 'search' }, icon('search'), box, status),
    changedOnly: toggle,
    show({ query, changedOnly }, found) {
      if (box.value !== query) box.value = query;
      setAttributes(toggle, { 'aria-pressed': String(changedOnly) });
      setText(status, found);
    },
    focus: () => box.focus(),
  };
}
