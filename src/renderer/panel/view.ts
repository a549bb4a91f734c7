// Puts the parts of the panel together, and decides which rows are in view.
import type { Description } from '../../shared/description.ts';
import { type Keys, quote } from '../../shared/paths.ts';
import { createBanner } from './banner.ts';
import { areMet } from './conditions.ts';
import { type Context, watch } from './context.ts';
import { h, newId, setAttributes, setText } from './dom.ts';
import { onLastingChange } from './lasting-changes.ts';
import { createNavigation } from './navigation.ts';
import { createNotices, type Undoable } from './notices.ts';
import { type Item, isSetting, itemsAt, outline, type Section, search } from './outline.ts';
import { fillSlots, ownRows, watchChildren } from './own-rows.ts';
import { createResetAll } from './reset-all.ts';
import { Rows } from './rows.ts';
import { createSettingList } from './setting-list.ts';
import { createToolbar, type Filter } from './toolbar.ts';
import { isChanged, remember } from './undo.ts';

/** Where the user is. It outlives a drawing, so that a change of language does not move them or cost their Undo. */
export interface Place extends Filter, Undoable {
  section?: string | undefined;
}

export interface View {
  /** Follows a new description, or the app's new additions. */
  update(description?: Description): void;
  show(keys: Keys): void;
}

export function createView(context: Context, parent: ShadowRoot, description: Description, place: Place): View {
  const { settings, text, signal, panel } = context;
  const rows = new Rows(context);
  const warned = new Set<string>();
  let root = description;
  let sections: Section[] = [];
  let items: Item[] = [];
  /** The search's results, before conditions and the filter. */
  let found: readonly Item[] | undefined;
  let inView: readonly Item[] | undefined;

  const title = h('h2', { id: newId(), part: 'section-title' });
  const intro = h('p', { class: 'description', part: 'section-description' });
  // In the tab order, so that a section of disabled settings can still be scrolled.
  const content = h('div', {
    id: newId(),
    class: 'content',
    part: 'content',
    tabindex: 0,
    'aria-labelledby': title.id,
  });
  const list = createSettingList(context, rows, content);
  const toolbar = createToolbar(context, go);
  const banner = createBanner(text, toolbar.focus);
  const notices = createNotices(context, place, toolbar.focus);
  const navigation = createNavigation(context, content.id, (section) => go({ section, query: '', changedOnly: false }));
  const resetAll = createResetAll(context, {
    root: () => root,
    begin() {
      for (const { drafts } of rows.all) drafts?.drop();
      place.undo = remember(context, items.filter(isSetting)) ?? place.undo;
      return () => {
        go({});
        notices.offerUndo();
      };
    },
  });
  content.append(h('div', { class: 'page', part: 'section' }, title, intro, list.element));
  const element = h(
    'div',
    { part: 'panel' },
    h('div', { class: 'sidebar', part: 'sidebar' }),
    toolbar.search,
    navigation.element,
    h('div', { class: 'main' }, banner.element, content, notices.element),
    h('div', { class: 'footer' }, ...resetAll, toolbar.changedOnly),
  );

  /** A row is not taken from under the user's typing. */
  function isShown(item: Item): boolean {
    const row = rows.existing(item);
    return areMet(context, item.conditions) || Boolean(row?.drafts?.isTypedIn(row.element));
  }

  function draw(): void {
    const offered = sections.filter((section) => section.items.some(isShown));
    const section = offered.find(({ id }) => id === place.section) ?? offered[0];
    // Under the filter, a row that was reset stays for its Undo.
    const stays = new Set(inView?.map(({ id }) => id));
    const passes = (item: Item): boolean =>
      !place.changedOnly || stays.has(item.id) || (!item.own && isChanged(context, item));
    const isFiltered = Boolean(found) || place.changedOnly;
    const next = (found ?? (isFiltered ? items : (section?.items ?? []))).filter(
      (item) => isShown(item) && passes(item),
    );

    const count = isFiltered ? text.results(next.length) : undefined;
    const hint = next.length > 0 ? '' : found ? text.noResultsHint : text.noChanges;
    navigation.show(offered, section, !isFiltered);
    fillSlots(navigation.element);
    toolbar.show(place, count);
    setAttributes(element, { class: offered.length > 1 ? 'panel sectioned' : 'panel' });
    setAttributes(content, { role: offered.length > 1 ? 'tabpanel' : 'group' });
    setText(title, count ?? section?.title ?? text.noSettings);
    setText(intro, isFiltered ? hint : section?.description);
    if (inView?.length === next.length && next.every((item, index) => item === inView?.[index])) return;
    inView = next;
    list.show(next, isFiltered);
  }

  function commit(): void {
    for (const { drafts } of rows.all) drafts?.commit();
  }

  function go(to: Partial<Place>): void {
    commit();
    Object.assign(place, to);
    found = place.query.trim() ? search(sections, place.query) : undefined;
    inView = undefined;
    list.rewind();
    draw();
    content.scrollTop = 0;
  }

  function update(next = root): void {
    root = next;
    const own = ownRows(context);
    sections = outline(root, text, { rows: own, choices: panel.choices });
    items = sections.flatMap((section) => section.items);
    rows.adopt(items);
    found = place.query.trim() ? search(sections, place.query) : undefined;
    draw();
    for (const [message, control] of root.warnings) if (!control || !panel.controls[control]) warn(message);
    for (const { id, at } of own) if (!items.some((item) => item.id === id)) warnOfMissing(at);
  }

  function warn(message: string): void {
    if (!warned.has(message)) console.warn(message);
    warned.add(message);
  }

  function warnOfMissing(path: string): void {
    warn(`The panel has no setting, group or data-section at "${path}".`);
  }

  function show(keys: Keys): void {
    const candidates = itemsAt(sections, keys);
    const item = candidates.find(isShown);
    const section = (item ?? candidates[0])?.trail[0]?.id;
    if (section === undefined) warnOfMissing(keys.join('.'));
    else go({ section, query: '', changedOnly: false });
    if (item) list.goTo(item);
    // It opens a section at its top.
    if (section === keys.join('.')) content.scrollTop = 0;
  }

  let { problems } = settings;
  watch(context, settings['~mirror'].watchers, (concerned) => {
    const concernsAll = problems !== settings.problems;
    ({ problems } = settings);
    if (concernsAll) banner.show(problems);
    rows.refresh(concernsAll ? undefined : new Set([...concerned.keys()].map(({ keys }) => quote(keys))));
    notices.refresh();
    draw();
  });
  onLastingChange(context, () => {
    for (const { drafts } of rows.all) drafts?.retry();
  });
  watchChildren(context, () => update());
  // A page that closes itself gets `beforeunload` but no `pagehide`.
  for (const type of ['beforeunload', 'pagehide'])
    panel.ownerDocument.defaultView?.addEventListener(type, commit, { signal });
  signal.addEventListener('abort', () => {
    commit();
    rows.adopt([]);
  });

  parent.append(element);
  update();
  banner.show(problems);
  notices.refresh();
  notices.offerUndo();
  return { update, show };
}
