// Puts the parts of the panel together, and decides which settings are in view.

import type { GroupDescription } from '../../shared/description.ts';
import { listen } from '../../shared/events.ts';
import { createBanner } from './banner.ts';
import type { Context } from './context.ts';
import { h, icon, newId, onEscape, setAttributes, setText } from './dom.ts';
import { createNavigation } from './navigation.ts';
import { outline, search } from './outline.ts';
import { createResetAll } from './reset-all.ts';
import { createSettingList } from './setting-list.ts';

/** Where the user is. It outlives a drawing, so that a change of language does not move them. */
export interface Place {
  section: number;
  query: string;
}

export function createView(context: Context, root: GroupDescription, place: Place): HTMLElement {
  const { settings, text, signal } = context;
  const sections = outline(root, text);
  if (place.section >= sections.length) place.section = 0;

  const searchBox = h('input', { type: 'search', part: 'search', placeholder: text.search, 'aria-label': text.search });
  const found = h('p', { class: 'unseen', role: 'status' });
  const title = h('h2', { id: newId(), part: 'section-title' });
  const description = h('p', { class: 'description', part: 'section-description' });
  const content = h('div', { id: newId(), class: 'content', part: 'content', 'aria-labelledby': title.id });
  const list = createSettingList(context, content);
  const banner = createBanner(text, () => searchBox.focus());
  const navigation = createNavigation(text.sections, sections, content.id, (section) => go({ section, query: '' }));
  const hasNavigation = sections.length > 1;

  function go(to: Partial<Place>): void {
    const { section, query } = Object.assign(place, to);
    const results = query.trim() ? search(sections, query) : undefined;
    const current = results ? undefined : sections[section];
    if (searchBox.value !== query) searchBox.value = query;
    navigation.select(section, !results);
    setText(found, results && text.results(results.length));
    setText(title, results ? text.results(results.length) : (current?.title ?? text.noSettings));
    setText(description, results?.length === 0 ? text.noResultsHint : current?.description);
    list.show(results ?? current?.items ?? [], Boolean(results));
    content.scrollTop = 0;
  }

  // In the tab order, so that a section of disabled settings can still be scrolled.
  setAttributes(content, { role: hasNavigation ? 'tabpanel' : 'group', tabindex: 0 });
  content.append(h('div', { class: 'page', part: 'section' }, title, description, list.element));
  const view = h(
    'div',
    { class: hasNavigation ? 'panel sectioned' : 'panel', part: 'panel' },
    h('div', { class: 'sidebar', part: 'sidebar' }),
    h('div', { class: 'search' }, icon('search'), searchBox, found),
    hasNavigation && navigation.element,
    h('div', { class: 'main' }, banner.element, content),
    createResetAll(context, root, () => go({})),
  );

  searchBox.addEventListener('input', () => go({ query: searchBox.value }));
  onEscape(
    searchBox,
    () => searchBox.value !== '',
    () => go({ query: '' }),
  );
  view.addEventListener('keydown', (event) => {
    if (event.key !== 'f' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    searchBox.focus();
    searchBox.select();
  });
  go({});

  let { problems } = settings;
  banner.show(problems);
  const unwatch = listen(settings['~mirror'].watchers, (concerned) => {
    if (problems === settings.problems) return list.refresh([...concerned.keys()].map(({ keys }) => keys));
    problems = settings.problems;
    banner.show(problems);
    list.refresh();
  });
  signal.addEventListener('abort', unwatch);
  return view;
}
