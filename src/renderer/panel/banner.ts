// Lists the store's problems in words for the app's user. A problem's own `message` is for its developer.
import { keysNamedBy } from '../../shared/paths.ts';
import type { Problem } from '../../shared/types.ts';
import type { RowContext } from './context.ts';
import { button, h, icon, iconButton } from './dom.ts';
import type { SettingItem } from './outline.ts';
import type { Words } from './text.ts';

export interface Banner {
  readonly element: HTMLElement;
  show(problems: readonly Problem[]): void;
}

/** A dismissed problem stays away until it is fixed and comes back. */
export function createBanner(context: RowContext, onDismiss: () => void): Banner {
  const { text } = context;
  const element = h('div', { role: 'alert' });
  let dismissed = new Set<string>();

  function lineFor(sentence: string, setting: SettingItem | undefined): HTMLElement {
    const link =
      setting && button({ class: 'link', part: 'link' }, () => context.goTo(setting.keys), text.goTo(setting.title));
    return h('li', { part: 'problem' }, sentence, ' ', link);
  }

  function show(all: readonly Problem[]): void {
    // A key that an older version left behind does no harm, and there is nothing for the user to do about it.
    const problems = all.filter(({ code }) => code !== 'unknown-key');
    const messages = problems.map(({ message }) => message);
    dismissed = new Set(messages.filter((message) => dismissed.has(message)));
    const lines = new Map<string, HTMLElement>();
    for (const problem of problems.filter(({ message }) => !dismissed.has(message))) {
      const setting = context.settingAt(keysNamedBy(problem));
      const sentence = text.problem(problem, sentenceFor(problem, setting?.title, text));
      lines.set(`${setting?.id} ${sentence}`, lineFor(sentence, setting));
    }
    element.replaceChildren();
    if (lines.size === 0) return;

    const dismiss = iconButton('close', text.dismiss, 'dismiss', () => {
      dismissed = new Set(messages);
      show(problems);
      onDismiss();
    });
    const words = h('div', {}, h('strong', {}, text.problems(lines.size)), h('ul', {}, ...lines.values()));
    element.append(h('div', { class: 'banner', part: 'banner' }, icon('warning'), words, dismiss));
  }

  return { element, show };
}

function sentenceFor({ code, file, line }: Problem, title: string | undefined, text: Words): string {
  if (code === 'invalid-value' && title) return text.valueNotUsed(title);
  const sentences: Partial<Record<Problem['code'], string>> = {
    'invalid-value': text.somethingNotUsed,
    'duplicate-key': text.somethingNotUsed,
    'encoding-guessed': text.fileMisread,
    'file-damaged': text.fileRepaired,
    'file-broken': text.fileBroken,
    'file-unreadable': text.fileUnreadable,
    'file-encrypted': text.fileUnreadable,
    'too-large': text.fileUnreadable,
    'write-failed': text.saveFailed,
    'newer-file': text.fileIsNewer,
    'migration-failed': text.upgradeFailed,
  };
  const sentence = sentences[code] ?? text.otherProblem;
  // Someone who edits the file by hand needs to know where to look.
  const fileName = file?.split(/[\\/]/).at(-1);
  return fileName && line ? `${sentence} ${text.atLine(fileName, line)}` : sentence;
}
