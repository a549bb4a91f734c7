// Puts the parts of the panel together, and decides which rows are shown.
import type { Description } from '../../shared/description.ts';
import { type Keys, quote } from '../../shared/paths.ts';
import { joinDraft, settingExists, watchSettings } from '../forms/connection.ts';
import { draftErrors } from '../forms/status.ts';
import { createAdvancedToggle } from './advanced-toggle.ts';
import { createBanner } from './banner.ts';
import { isShownByConditions, requirementOf } from './conditions.ts';
import { type Context, type PanelState, type RowContext, whileDrawn } from './context.ts';
import { h, newId, setAttributes, setText } from './dom.ts';
import { onLastingChange } from './lasting-changes.ts';
import { markMatches } from './match-marks.ts';
import { createNavigation } from './navigation.ts';
import { createNotices } from './notices.ts';
import { type Item, isSetting, itemsAt, outline, type Section } from './outline.ts';
import { fillSlots, ownRows, watchChildren } from './own-rows.ts';
import { createPointerAnchor } from './pointer-anchor.ts';
import { createResetAll } from './reset-all.ts';
import { isChangedByUser, rememberValues } from './resets.ts';
import { Rows } from './rows.ts';
import { search } from './search.ts';
import { createSettingList } from './setting-list.ts';
import { createToolbar } from './toolbar.ts';
import { onUndoKey } from './undo-key.ts';

export interface Drawing {
  /** Follows a new description, or the app's new additions. */
  update(description?: Description): void;
  show(keys: Keys): void;
}

type Destination = Partial<Pick<PanelState, 'section' | 'query' | 'changedOnly'>>;

export function createDrawing(base: Context, parent: ShadowRoot, description: Description): Drawing {
  const { settings, text, signal, panel, state } = base;
  const context: RowContext = {
    ...base,
    settingAt: (keys) =>
      itemsAt(sections, keys)
        .filter(isSetting)
        .find((item) => item.keys.length <= keys.length),
    goTo: show,
    offerUndo(undoable) {
      state.undoable = [...state.undoable, undoable];
      notices.refresh();
    },
    onRefusalsChange: markSections,
  };
  const rows = new Rows(context);
  const warned = new Set<string>();
  let root = description;
  let sections: Section[] = [];
  let items: Item[] = [];
  /** The results of the search, before the "Changed only" filter. */
  let found: readonly Item[] | undefined;
  let listed: readonly Item[] | undefined;
  let { problems } = settings;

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
  const advanced = createAdvancedToggle(context, draw);
  const page = h('div', { class: 'page', part: 'section' }, title, intro, advanced.element, list.element);
  content.append(page);
  const anchor = createPointerAnchor(content, page, signal);
  const toolbar = createToolbar(context, go);
  const banner = createBanner(context, toolbar.focus);
  const notices = createNotices(context, toolbar.focus);
  const navigation = createNavigation(context, content.id, (section) => go({ section, query: '', changedOnly: false }));
  const resetAll = createResetAll(context, { root: () => root, begin: beginResetAll });
  const element = h(
    'div',
    { class: 'panel', part: 'panel', lang: text.locale },
    h('div', { class: 'sidebar', part: 'sidebar' }),
    toolbar.search,
    navigation.element,
    h('div', { class: 'main' }, banner.element, content, notices.element),
    h('div', { class: 'footer' }, resetAll, toolbar.changedOnly),
  );

  function beginResetAll(): () => void {
    for (const { pending } of rows.all) pending?.drop();
    const undo = rememberValues(context, items.filter(isSetting));
    if (undo) state.undoable = [{ message: (words) => words.resetAllDone, undo }];
    return () => {
      go({});
      notices.refresh();
    };
  }

  function hasDraftErrors(item: Item): boolean {
    return !item.own && draftErrors(settings, item.keys).length > 0;
  }

  /** A row is not taken from under the user's typing, nor while its error holds up a draft. */
  function isShown(item: Item): boolean {
    const row = rows.existing(item);
    return isShownByConditions(context, item) || Boolean(row?.pending?.isTypedIn(row.element)) || hasDraftErrors(item);
  }

  function isRefused(item: Item): boolean {
    return Boolean(rows.existing(item)?.pending?.typedErrors.length && isShown(item)) || hasDraftErrors(item);
  }

  function markSections(): void {
    navigation.markRefused(sections.filter((section) => section.items.some(isRefused)));
  }

  function itemsToList(section: Section | undefined): readonly Item[] {
    const inSection = section?.items.filter((item) => state.showsAdvanced || !item.advanced || isRefused(item)) ?? [];
    const candidates = found ?? (state.changedOnly ? items : inSection).filter(isShown);
    if (!state.changedOnly) return candidates;
    // A row that was reset stays for its Undo.
    const stays = new Set(listed?.map(({ id }) => id));
    return candidates.filter((item) => stays.has(item.id) || (!item.own && isChangedByUser(context, item)));
  }

  function draw(): void {
    const offered = sections.filter((section) => section.items.some(isShown));
    const section = offered.find(({ id }) => id === state.section) ?? offered[0];
    const next = itemsToList(section);
    const isFiltered = Boolean(found) || state.changedOnly;
    const count = isFiltered ? text.results(next.length) : undefined;
    const hint = found ? text.noResultsHint : text.noChanges;

    navigation.show(offered, section, !isFiltered);
    markSections();
    fillSlots(navigation.element);
    toolbar.show(state, count);
    advanced.show(!isFiltered && Boolean(section?.items.some((item) => item.advanced && isShown(item))));
    element.classList.toggle('sectioned', offered.length > 1);
    setAttributes(content, { role: offered.length > 1 ? 'tabpanel' : 'group' });
    setText(title, count ?? section?.title ?? text.noSettings);
    if (isFiltered) setText(intro, next.length > 0 ? '' : hint);
    else setText(intro, section?.description);
    if (listed?.length !== next.length || next.some((item, index) => item !== listed?.[index])) {
      listed = next;
      list.show(next, isFiltered);
    } else if (found) markMatches(list.element, state.query);
    anchor.hold();
  }

  function commitTyping(): void {
    for (const { pending } of rows.all) pending?.commit();
  }

  /** The rows in `kept` stay among the results, even if they no longer match. */
  function runSearch(kept: readonly Item[] = []): void {
    const read = ({ keys }: { keys: Keys }): unknown =>
      settingExists(settings, keys) ? settings.get(keys) : undefined;
    // A row that a condition hides is found too, if the panel has a setting that can turn it on.
    const isInReach = (item: Item): unknown => isShown(item) || requirementOf(context, item, context.settingAt).setting;
    found = undefined;
    if (!state.query.trim()) return;
    const ids = new Set([...kept, ...search(sections, state.query, text, read)].map(({ id }) => id));
    found = items.filter((item) => ids.has(item.id) && isInReach(item));
  }

  function go({ section = state.section, query = state.query, changedOnly = state.changedOnly }: Destination): void {
    commitTyping();
    state.section = section;
    state.query = query;
    state.changedOnly = changedOnly;
    runSearch();
    listed = undefined;
    anchor.release();
    list.rewind();
    rows.refresh();
    draw();
    content.scrollTop = 0;
  }

  function update(next = root): void {
    root = next;
    const own = ownRows(context);
    sections = outline(root, text, { rows: own, choices: panel.choices });
    items = sections.flatMap((section) => section.items);
    runSearch(found);
    rows.adopt(items);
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
    if (item?.advanced) state.showsAdvanced = true;
    if (section === undefined) warnOfMissing(keys.join('.'));
    else go({ section, query: '', changedOnly: false });
    if (item) list.goTo(item);
    // It opens a section at its top.
    if (section === keys.join('.')) content.scrollTop = 0;
  }

  function onNews(concerned: readonly Keys[]): void {
    const hasNewProblems = problems !== settings.problems;
    ({ problems } = settings);
    if (hasNewProblems) banner.show(problems);
    rows.refresh(hasNewProblems ? undefined : new Set(concerned.map(quote)));
    notices.refresh();
    draw();
  }

  /** A row's own Undo comes first, since the row has the focus after its reset. */
  function undoLast(focused: Element): void {
    const rowUndo = focused.closest('.row')?.querySelector<HTMLElement>(':scope > .undo:not([hidden])');
    if (rowUndo) rowUndo.click();
    else notices.undo();
  }

  whileDrawn(context, watchSettings(settings, onNews));
  // What a discarded draft had removed is back already.
  whileDrawn(context, joinDraft(settings, { finish() {}, revert: notices.dismissUndo }).leave);
  onLastingChange(context, () => {
    for (const { pending } of rows.all) pending?.retry();
  });
  onUndoKey(element, undoLast);
  watchChildren(context, () => update());
  // A page that closes itself gets `beforeunload` but no `pagehide`.
  for (const type of ['beforeunload', 'pagehide'])
    panel.ownerDocument.defaultView?.addEventListener(type, commitTyping, { signal });
  signal.addEventListener('abort', () => {
    commitTyping();
    rows.adopt([]);
  });

  parent.append(element);
  update();
  banner.show(problems);
  notices.refresh();
  return { update, show };
}
