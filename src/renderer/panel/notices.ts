// The bars below the settings, where their coming and going moves nothing: a restart is due, or all was reset.
import { type Context, tellApp } from './context.ts';
import { button, h, holdsFocus, iconButton, setText } from './dom.ts';
import { explain } from './refusals.ts';

export interface Undoable {
  /** Takes back the last "Reset all". */
  undo?: (() => Promise<void>) | undefined;
}

export interface Notices {
  readonly element: HTMLElement;
  refresh(): void;
  /** Shows the bar, if there is something to undo. */
  offerUndo(): void;
}

/** `refocus` is called when a bar goes with the focus in it. */
export function createNotices(context: Context, last: Undoable, refocus: () => void): Notices {
  const { text, settings } = context;
  const element = h('div', { 'aria-live': 'polite' });
  const bar = (part: string, ...children: HTMLElement[]): HTMLElement =>
    h('div', { class: 'notice', part: `notice ${part}` }, ...children);
  const askForRestart = (): void => tellApp(context, 'settings-restart', { paths: settings.awaitingRestart });
  const restart = bar('restart-notice', h('span', {}, text.restartNeeded), button({}, askForRestart, text.restart));
  let undoBar: HTMLElement | undefined;

  function remove(notice: HTMLElement | undefined): void {
    if (notice && holdsFocus(notice)) refocus();
    notice?.remove();
  }

  return {
    element,
    refresh() {
      if (settings.awaitingRestart.length === 0) remove(restart);
      else if (!restart.parentNode) element.append(restart);
    },
    offerUndo() {
      const { undo } = last;
      remove(undoBar);
      if (!undo) return;
      const words = h('span', {}, text.resetAllDone);
      const close = (): void => {
        last.undo = undefined;
        remove(notice);
      };
      const attempt = (): unknown => undo().then(close, (error: Error) => setText(words, explain(error, text)));
      const notice = bar(
        'undo-notice',
        words,
        button({ part: 'button undo' }, attempt, text.undo),
        iconButton('close', text.dismiss, 'dismiss', close),
      );
      undoBar = notice;
      element.prepend(notice);
    },
  };
}
