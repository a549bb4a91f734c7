// One setting: its label, its control, and what there is to say about its value.
import { toPath } from '../../shared/paths.ts';
import { isEqual } from '../../shared/values.ts';
import { ask } from '../link.ts';
import { type Context, exists, tellApp } from './context.ts';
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
import { type Change, Drafts } from './drafts.ts';
import { createEditor } from './editors/create.ts';
import { type EditorHost, isSingle } from './editors/editor.ts';
import type { SettingItem } from './outline.ts';
import { createRowErrors } from './row-errors.ts';
import { isChanged, remember } from './undo.ts';

export interface Row {
  readonly element: HTMLElement;
  readonly drafts?: Drafts;
  focus(): void;
  refresh?(): void;
  /** Whether it holds something of the user's, and so must outlast a change of section. */
  isInUse?(): boolean;
  dispose?(): void;
}

const WIDE_KINDS = new Set('array set record map object multiline json url path file folder'.split(' '));

/** `clashes` gives a sentence for each of its shortcuts that is used twice. */
export function createRow(context: Context, item: SettingItem, clashes: () => string[]): Row {
  const { settings, text, panel } = context;
  const { keys, control, title, help } = item;
  const path = toPath(keys);
  const life = new AbortController();
  const drafts = new Drafts(write, refresh);
  let shown: unknown;
  let undoReset: (() => Promise<void>) | undefined;

  const host: EditorHost = {
    text,
    drafts,
    signal: life.signal,
    label: () => title,
    keys: () => keys,
    send: (draft, change) => drafts.send(draft, change),
    create: (part, partHost) => createEditor(part, partHost, panel.controls),
    browse: (dialog) => ask(settings['~mirror'].link, 'browse', keys, dialog),
    inspectEntry: item.merged ? (key) => settings.inspect([...keys, key]) : undefined,
  };
  const editor = host.create(control, host);
  editor.control.id = newId();

  const description = h('p', { id: newId(), class: 'description', part: 'description' }, item.description);
  const changed = h('span', { id: newId(), class: 'changed', part: 'changed' });
  const noteText = h('span', { id: newId() });
  const note = h('p', { class: 'note', part: 'note' }, icon('lock'), noteText);
  const clash = item.hasShortcuts && h('p', { id: newId(), class: 'clash', part: 'clash', 'aria-live': 'polite' });
  const errors = createRowErrors(drafts, text);
  const focus = (): void => (editor.control.matches('fieldset') ? focusIn(editor.control) : editor.control.focus());
  const reset = iconButton('reset', text.reset(title), 'reset', () => {
    const restore = remember(context, [item]);
    run(async () => {
      await settings.reset(keys);
      undoReset = restore;
    });
  });
  const undo = button(
    { class: 'undo', part: 'button undo', 'aria-label': text.undoReset(title) },
    () => undoReset && run(undoReset),
    text.undo,
  );
  const helpButton =
    help && iconButton('help', text.help(title), 'help', () => tellApp(context, 'settings-help', { path, help }));
  const label = h('label', { for: editor.control.id, part: 'title' }, title);
  const layout = editor.element.matches('.union:not(.inline)') ? ' split' : WIDE_KINDS.has(control.kind) ? ' wide' : '';
  const element = h(
    'div',
    { class: `row${layout}`, 'data-path': keys.join('.') },
    h('div', { class: 'about' }, h('div', { class: 'name' }, label, helpButton, changed), description, note),
    h('div', { class: 'editor', part: 'control' }, editor.element),
    reset,
    undo,
    clash,
    errors.element,
  );
  const describers = [errors.element, clash, noteText, description, changed];
  setAttributes(editor.control, { 'aria-describedby': describers.flatMap((one) => (one ? one.id : [])).join(' ') });

  /** Only a value with parts has more in it than the user edited, which another window may be changing. */
  function write(change: Change): Promise<void> {
    return isSingle(control) ? settings.set(keys, change(undefined)) : settings.update(keys, change);
  }

  function run(action: () => Promise<void>): void {
    // The button is about to go.
    focus();
    drafts.forget(drafts.within());
    drafts.perform({ element }, action);
  }

  function refresh(): void {
    // Until main has answered, the settings show a value that may yet be taken back.
    if (drafts.unanswered || life.signal.aborted || !exists(context, keys)) return;
    const { value, source, locked } = settings.inspect(keys);
    const isLocked = locked && !item.merged;
    const disabled = isLocked || item.readOnly;
    if (disabled) drafts.forget(drafts.within());
    if (value !== shown && !isEqual(value, shown)) drafts.forgetRefusedClick();
    shown = value;
    editor.show(value, disabled);

    const isMine = isChanged(context, item);
    // A value that was rejected in the file is the user's too, and resetting removes it.
    const isRejected = settings.problems.some(
      (problem) => problem.code === 'invalid-value' && isEqual(problem.path, path),
    );
    if (disabled || isMine || isRejected) undoReset = undefined;
    setAttributes(element, { part: isMine ? 'setting changed-setting' : 'setting' });
    setText(changed, isMine ? text.changed : '');
    reset.hidden = disabled || !(isMine || isRejected);
    undo.hidden = !undoReset;

    const reason =
      (isLocked && text.locked) ||
      (item.readOnly && text.readOnly) ||
      (source === 'override' && !item.merged && text.overridden) ||
      (isRejected && source !== 'user' && text.rejected);
    const awaits = item.restart && settings.awaitingRestart.some((other) => isEqual(other, path));
    remarks = () => {
      const remark = (errors.show(element) && text.unsaved) || reason || (awaits && text.awaitsRestart) || '';
      setText(noteText, remark);
      setAttributes(note, { hidden: !remark, 'data-locked': disabled });
      if (clash) setText(clash, clashes().join('\n'));
    };
    showRemarks();
  }

  let remarks: () => void;
  function showRemarks(): void {
    if (element.isConnected) afterClick(element.ownerDocument, () => life.signal.aborted || remarks());
    else remarks();
  }

  // Which error is told depends on where the focus is.
  for (const type of ['focusin', 'focusout'])
    element.addEventListener(type, () => drafts.errors.length > 0 && setTimeout(showRemarks));
  onEscape(
    element,
    () => drafts.within().length > 0 || drafts.errors.length > 0,
    () => {
      const focused = drafts.within().filter((draft) => holdsFocus(draft.element));
      const innermost = focused.find((draft) =>
        drafts.within(draft.element).every((one) => one === draft || !focused.includes(one)),
      );
      drafts.drop(drafts.within(innermost?.element));
    },
  );
  refresh();
  return {
    element,
    drafts,
    focus,
    refresh,
    isInUse: () => drafts.within().length > 0 || Boolean(undoReset),
    dispose: () => life.abort(),
  };
}
