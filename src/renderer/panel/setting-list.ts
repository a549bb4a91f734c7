// Draws settings under their headings, a few screens at a time, so that the cost does not grow with the schema.
import { type Keys, quote } from '../../shared/paths.ts';
import type { Context } from './context.ts';
import { button, focusIn, h } from './dom.ts';
import type { Item } from './outline.ts';
import { createRow, type Row } from './row.ts';

const ROWS_AT_A_TIME = 40;

export interface SettingList {
  readonly element: HTMLElement;
  /** With `nameSections`, headings also say which section their settings are from. */
  show(items: readonly Item[], nameSections: boolean): void;
  /** Updates the rows of these settings, or all. */
  refresh(paths?: readonly Keys[]): void;
}

export function createSettingList(context: Context, scroller: HTMLElement): SettingList {
  const rows = new Map<string, Row>();
  const cards = h('div');
  const more = button({ class: 'more' }, () => focusIn(drawMore()[0]), context.text.showMore);
  const nearEnd = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && drawMore(), {
    root: scroller,
    rootMargin: '800px',
  });
  let items: readonly Item[] = [];
  let headingsFrom = 0;

  function startCard({ trail }: Item): void {
    const headings = trail.slice(headingsFrom);
    const description = headings.at(-1)?.description;
    if (headings.length > 0)
      cards.append(h('h3', { part: 'group-title' }, headings.map(({ title }) => title).join(' › ')));
    if (description) cards.append(h('p', { class: 'description', part: 'group-description' }, description));
    cards.append(h('div', { class: 'card', part: 'group' }));
  }

  function drawMore(): HTMLElement[] {
    const drawn = items.slice(rows.size, rows.size + ROWS_AT_A_TIME).map((item) => {
      if (item.trail !== items[rows.size - 1]?.trail) startCard(item);
      const row = createRow(context, item);
      rows.set(quote(item.keys), row);
      cards.lastElementChild?.append(row.element);
      return row.element;
    });
    more.hidden = rows.size === items.length;
    // Observing anew reports again, should the end still be near.
    nearEnd.disconnect();
    if (!more.hidden) nearEnd.observe(more);
    return drawn;
  }

  function show(next: readonly Item[], nameSections = false): void {
    for (const row of rows.values()) row.dispose();
    rows.clear();
    cards.replaceChildren();
    items = next;
    headingsFrom = nameSections ? 0 : 1;
    drawMore();
  }

  context.signal.addEventListener('abort', () => show([]));
  return {
    element: h('div', {}, cards, more),
    show,
    refresh(paths) {
      for (const path of paths?.map(quote) ?? rows.keys()) rows.get(path)?.refresh();
    },
  };
}
