// One setting: its label, its control, and what there is to say about its value.
import type { Control } from '../../shared/description.ts';
import { toPath } from '../../shared/paths.ts';
import { isEqual } from '../../shared/values.ts';
import { askMain, settingExists } from '../forms/connection.ts';
import { draftErrors, isLocked } from '../forms/status.ts';
import type { Clash } from './clashes.ts';
import { type RowContext, tellApp } from './context.ts';
import {
  afterClick,
  button,
  focusIn,
  h,
  holdsFocus,
  icon,
  iconButton,
  newId,
  onEscape,
  setAttributes,
  setText,
} from './dom.ts';
import { createEditor } from './editors/create.ts';
import type { EditorHost } from './editors/editor.ts';
import type { SettingItem } from './outline.ts';
import { PendingEdits } from './pending-edits.ts';
import { createRequirementNote } from './requirement-note.ts';
import { isChangedByUser, rememberValues } from './resets.ts';
import { createRowErrors } from './row-errors.ts';
import { joinRowToDraft } from './row-in-draft.ts';
import { matcherFor } from './search.ts';
import { writeSetting } from './write-setting.ts';

export interface Row {
  readonly element: HTMLElement;
  readonly pending?: PendingEdits;
  focus(): void;
  refresh?(): void;
  /** Whether it holds something of the user's, and so must outlast a change of section. */
  isInUse?(): boolean;
  dispose?(): void;
}

const WIDE_KINDS = new Set('array set record map object multiline json url path file folder'.split(' '));

/** `findClashes` gives those of its shortcuts that are used twice. */
export function createRow(context: RowContext, item: SettingItem, findClashes: () => Clash[]): Row {
  const { settings, text, panel, state } = context;
  const { keys, control, title, help } = item;
  const path = toPath(keys);
  const life = new AbortController();
  const pending = new PendingEdits((updates) => writeSetting(settings, item, updates), onEditsChange);
  const inDraft = joinRowToDraft(context, keys, pending);
  let shown: unknown;
  let clashes: Clash[] = [];
  let remark = '';
  let hasRefusals = false;
  let undoReset: (() => Promise<void>) | undefined;

  const host: EditorHost = {
    text,
    pending,
    signal: life.signal,
    label: () => title,
    keys: () => keys,
    send: (edit, update) => pending.send(edit, update),
    create: (part, partHost) => createEditor(part, partHost, panel.controls),
    browse: (dialog) => askMain(settings, 'browse', keys, dialog),
    offerUndo: context.offerUndo,
    clashesAt: (at) => sentencesOf(clashes.filter((clash) => isEqual(clash.keys, at))),
    inspectEntry: item.merged ? (key) => settings.inspect([...keys, key]) : undefined,
    defaultValue: () => settings.inspect(keys).defaultValue,
    search: () => ({ query: state.query, matches: matcherFor(item, state.query) }),
  };
  const editor = host.create(control, host);
  editor.control.id = newId();

  const description = h('p', { id: newId(), class: 'description', part: 'description', 'data-searched': true });
  const changed = h('span', { id: newId(), class: 'changed', part: 'changed' });
  const noteText = h('span', { id: newId() });
  const note = h('p', { class: 'note', part: 'note' }, icon('lock'), noteText);
  const requirement = createRequirementNote(context, item);
  // A list of commands shows each clash on the command's own line.
  const showsClashes = item.hasShortcuts && !editor.element.matches('.named');
  const clash = showsClashes && h('p', { id: newId(), class: 'clash', part: 'clash', 'aria-live': 'polite' });
  const errors = createRowErrors(pending, inDraft.stagedErrors, text);
  const reset = iconButton('reset', text.reset(title), 'reset', resetValue);
  const undo = button(
    { class: 'undo', part: 'button undo', 'aria-label': text.undoReset(title) },
    () => undoReset && run(undoReset),
    text.undo,
  );
  const helpButton =
    help && iconButton('help', text.help(title), 'help', () => tellApp(context, 'settings-help', { path, help }));
  const label = h('label', { for: editor.control.id, part: 'title', 'data-searched': true }, title);
  const element = h(
    'div',
    { class: `row ${layoutOf(control, editor.element)}`, part: 'setting', 'data-path': keys.join('.') },
    h('div', { class: 'about' }, h('div', { class: 'name' }, label, helpButton, changed), description),
    h('div', { class: 'editor', part: 'control' }, editor.element),
    reset,
    undo,
    note,
    requirement.element,
    clash,
    errors.element,
  );
  const describers = [errors.element, clash, noteText, requirement.element, description, changed];
  setAttributes(editor.control, { 'aria-describedby': describers.flatMap((one) => (one ? one.id : [])).join(' ') });

  function focus(): void {
    if (editor.control.matches('fieldset, .options')) focusIn(editor.control);
    else editor.control.focus();
  }

  function run(action: () => Promise<void>): void {
    // The button is about to go.
    focus();
    pending.forget(pending.within());
    pending.perform({ element }, action);
  }

  function resetValue(): void {
    const restore = rememberValues(context, [item]);
    run(async () => {
      await settings.reset(keys);
      undoReset = restore;
    });
  }

  function onEditsChange(): void {
    refresh();
    inDraft.report();
    if (hasRefusals === pending.typedErrors.length > 0) return;
    hasRefusals = !hasRefusals;
    context.onRefusalsChange();
  }

  function refresh(): void {
    // Until main has answered, the settings show a value that may yet be taken back.
    if (pending.unanswered || life.signal.aborted || !settingExists(settings, keys)) return;
    const { value, source } = settings.inspect(keys);
    const locked = isLocked(settings, keys);
    // Neither typing nor an error that holds up a draft is taken out of the user's reach.
    const isOff = !requirement.refresh() && !pending.isTypedIn(element) && draftErrors(settings, keys).length === 0;
    const disabled = locked || item.readOnly || isOff;
    if (disabled) pending.forget(pending.within());
    if (value !== shown && !isEqual(value, shown)) pending.forgetRefusedClick();
    shown = value;
    if (item.hasShortcuts) clashes = findClashes();
    editor.show(value, disabled);

    const isChanged = isChangedByUser(context, item);
    // A value that was rejected in the file is the user's too, and resetting removes it.
    const isRejected = settings.problems.some(
      (problem) => problem.code === 'invalid-value' && isEqual(problem.path, path),
    );
    if (disabled || isChanged || isRejected) undoReset = undefined;
    element.part.toggle('changed-setting', isChanged);
    element.part.toggle('disabled-setting', isOff);
    setAttributes(note, { 'data-locked': locked || item.readOnly });
    setText(description, item.description);
    setText(changed, isChanged ? text.changed : '');
    reset.hidden = locked || item.readOnly || !(isChanged || isRejected) || (isOff && !isRejected);
    undo.hidden = !undoReset;

    if (locked) remark = text.locked;
    else if (item.readOnly) remark = text.readOnly;
    else if (source === 'override' && !item.merged) remark = text.overridden;
    else if (isRejected && source !== 'user') remark = text.rejected;
    else if (item.restart && settings.awaitingRestart.some((other) => isEqual(other, path)))
      remark = text.awaitsRestart;
    else remark = '';
    showRemarksAfterClick();
  }

  function showRemarks(): void {
    if (life.signal.aborted) return;
    const words = errors.show(element) ? text.unsaved : remark;
    setText(noteText, words);
    note.hidden = !words;
    if (clash) setText(clash, sentencesOf(clashes).join('\n'));
  }

  function showRemarksAfterClick(): void {
    if (element.isConnected) afterClick(element.ownerDocument, showRemarks);
    else showRemarks();
  }

  /** Drops the innermost edit that has the focus, with those inside it, or else all. */
  function dropFocusedEdit(): void {
    const focused = pending.within().filter((edit) => holdsFocus(edit.element));
    const innermost = focused.find((edit) =>
      pending.within(edit.element).every((one) => one === edit || !focused.includes(one)),
    );
    pending.drop(pending.within(innermost?.element));
  }

  // Which error is told depends on where the focus is.
  for (const type of ['focusin', 'focusout']) element.addEventListener(type, () => setTimeout(showRemarksAfterClick));
  onEscape(element, () => pending.within().length > 0 || pending.errors.length > 0, dropFocusedEdit);
  refresh();
  return {
    element,
    pending,
    focus,
    refresh() {
      refresh();
      inDraft.report();
    },
    isInUse: () => pending.within().length > 0 || Boolean(undoReset),
    dispose() {
      life.abort();
      inDraft.leave();
    },
  };
}

/** A `wide` row has its control below its label. A `split` one has a select beside the label, and fields below. */
function layoutOf(control: Control, editor: Element): 'wide' | 'split' | '' {
  if (WIDE_KINDS.has(control.kind) || editor.matches('.options, :has(> .options)')) return 'wide';
  return editor.matches('.union:not(.inline)') ? 'split' : '';
}

function sentencesOf(clashes: readonly Clash[]): string[] {
  return [...new Set(clashes.map(({ sentence }) => sentence))];
}
