// Draws rows under their headings, a few screens at a time, so that the cost does not grow with the schema.
import { append } from '../../shared/values.ts';
import type { Context } from './context.ts';
import { arrange, button, h, holdsFocus } from './dom.ts';
import { markMatches } from './match-marks.ts';
import type { Item } from './outline.ts';
import { fillSlots } from './own-rows.ts';
import type { Rows } from './rows.ts';

const ROWS_AT_A_TIME = 40;

export interface SettingList {
  readonly element: HTMLElement;
  /** With `nameSections`, headings also say which section their rows are from. A row that stays is not touched. */
  show(items: readonly Item[], nameSections: boolean): void;
  /** The next showing starts with the first few rows again. */
  rewind(): void;
  /** Draws as far as `item`, and scrolls to it and gives it the focus. */
  goTo(item: Item): void;
}

export function createSettingList(context: Context, rows: Rows, scroller: HTMLElement): SettingList {
  const cards = h('div');
  const cardsByGroup = new Map<string, HTMLElement>();
  const more = button({ class: 'more' }, () => goTo(items[limit] as Item), context.text.showMore);
  const nearEnd = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && drawUpTo(limit), {
    root: scroller,
    rootMargin: '800px',
  });
  let items: readonly Item[] = [];
  let limit = ROWS_AT_A_TIME;
  let headingsFrom = 0;
  /** The row that was last drawn for each item. */
  let drawn = new Map<string, HTMLElement>();

  function headingsOver({ trail }: Item): HTMLElement[] {
    const headings = trail.slice(headingsFrom);
    const description = headings.at(-1)?.description;
    if (headings.length === 0) return [];
    const title = h(
      'h3',
      { part: 'group-title', 'data-searched': true },
      headings.map(({ title }) => title).join(' › '),
    );
    return description ? [title, h('p', { class: 'description', part: 'group-description' }, description)] : [title];
  }

  function draw(): void {
    const focused = items.findIndex(({ id }) => drawn.has(id) && holdsFocus(drawn.get(id) as HTMLElement));
    const focusedName = (cards.getRootNode() as ShadowRoot).activeElement?.ariaLabel;
    limit = Math.max(limit, focused + 1);
    const groups = new Map<string, Item[]>();
    for (const item of items.slice(0, limit)) append(groups, item.trail.at(-1)?.id ?? '', item);
    drawn = new Map(items.slice(0, limit).map((item) => [item.id, rows.of(item).element]));
    for (const id of cardsByGroup.keys()) if (!groups.has(id)) cardsByGroup.delete(id);
    const blocks = [...groups].flatMap(([id, members]) => {
      const card = cardsByGroup.get(id) ?? h('div', { class: 'card', part: 'group' });
      cardsByGroup.set(id, card);
      arrange(
        card,
        members.map((item) => drawn.get(item.id) as HTMLElement),
      );
      return [...headingsOver(members[0] as Item), card];
    });
    arrange(cards, blocks);
    fillSlots(cards);
    markMatches(cards, context.state.query);
    // A row that was drawn anew, for other choices say, takes over the focus, in the same control if it has that.
    const heir = items[focused] && rows.of(items[focused]);
    if (heir && !holdsFocus(heir.element)) {
      heir.focus();
      for (const control of heir.element.querySelectorAll<HTMLElement>('[aria-label]'))
        if (control.ariaLabel === focusedName) control.focus();
    }
    rows.sweep();
    more.hidden = items.length <= limit;
    // Observing anew reports again, should the end still be near.
    nearEnd.disconnect();
    if (!more.hidden) nearEnd.observe(more);
  }

  function drawUpTo(index: number): void {
    limit = Math.max(limit, (Math.floor(index / ROWS_AT_A_TIME) + 1) * ROWS_AT_A_TIME);
    draw();
  }

  function goTo(item: Item): void {
    drawUpTo(items.indexOf(item));
    const row = rows.of(item);
    row.element.scrollIntoView({ block: 'center' });
    row.focus();
  }

  context.signal.addEventListener('abort', () => nearEnd.disconnect());
  return {
    element: h('div', {}, cards, more),
    show(next, nameSections) {
      items = next;
      headingsFrom = nameSections ? 0 : 1;
      draw();
    },
    rewind() {
      limit = ROWS_AT_A_TIME;
    },
    goTo,
  };
}
