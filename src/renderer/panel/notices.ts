// The bars below the settings, where their coming and going moves nothing: a restart is due, something can be undone,
// or a draft has an error that belongs to no row.
import { refusedKeys } from '../forms/refusals.ts';
import { draftErrors } from '../forms/status.ts';
import { type RowContext, tellApp } from './context.ts';
import { button, h, holdsFocus, iconButton, setText } from './dom.ts';
import { explain } from './refusals.ts';

export interface Notices {
  readonly element: HTMLElement;
  refresh(): void;
  /** Takes back the last of the state's `undoable`, if there is any. */
  undo(): Promise<void>;
  dismissUndo(): void;
}

/** `refocus` is called when a bar goes with the focus in it. */
export function createNotices(context: RowContext, refocus: () => void): Notices {
  const { text, settings, state } = context;
  const element = h('div', { 'aria-live': 'polite' });
  const bar = (part: string, ...children: HTMLElement[]): HTMLElement =>
    h('div', { class: 'notice', part: `notice ${part}` }, ...children);
  const askForRestart = (): void => tellApp(context, 'settings-restart', { paths: settings.awaitingRestart });
  const restartBar = bar('restart-notice', h('span', {}, text.restartNeeded), button({}, askForRestart, text.restart));
  const undoWords = h('span');
  const undoBar = bar(
    'undo-notice',
    undoWords,
    button({ part: 'button undo' }, undo, text.undo),
    iconButton('close', text.dismiss, 'dismiss', dismissUndo),
  );
  const errorWords = h('span');
  const errorBar = bar('error-notice', errorWords);
  let isUndoing = false;

  function toggle(notice: HTMLElement, isShown: boolean): void {
    if (isShown && !notice.parentNode) element.prepend(notice);
    if (isShown) return;
    if (holdsFocus(notice)) refocus();
    notice.remove();
  }

  function refresh(): void {
    const last = state.undoable.at(-1);
    setText(undoWords, last?.refusal ? explain(last.refusal, text) : last?.message(text));
    const error = draftErrors(settings, []).find((one) => !context.settingAt(refusedKeys(one)));
    setText(errorWords, error && explain(error, text));
    toggle(errorBar, Boolean(error));
    toggle(restartBar, settings.awaitingRestart.length > 0);
    toggle(undoBar, Boolean(last));
  }

  function dismissUndo(): void {
    state.undoable = [];
    refresh();
  }

  async function undo(): Promise<void> {
    const last = state.undoable.at(-1);
    if (!last || isUndoing) return;
    isUndoing = true;
    try {
      await last.undo();
      state.undoable = state.undoable.filter((other) => other !== last);
    } catch (error) {
      last.refusal = error as Error;
    }
    isUndoing = false;
    state.onUndone?.();
  }

  // Undoing "Reset all" may change the language, and then it is a later drawing that has to show the outcome.
  state.onUndone = refresh;
  return { element, refresh, undo, dismissUndo };
}
