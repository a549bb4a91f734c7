// Serves one store to its pages: what they may see goes out, and their writes come in.
import { type Notice, pack, type Snapshot, type WriteResult } from '../../shared/protocol.ts';
import type { Describer } from '../describe/describer.ts';
import type { Model } from '../model/model.ts';
import type { ModelSetting } from '../model/nodes.ts';
import type { Problems } from '../problems.ts';
import { draftQuestions } from './draft-questions.ts';
import { malformed, type OpenSession, parseList, type Questions, toWireError, untagList } from './host.ts';
import { ItemGuard } from './item-guard.ts';
import { PageWrites } from './page-writes.ts';
import { snapshotOf } from './snapshot.ts';

interface Page {
  send(message: string): void;
}

export function createSettingsHost(
  model: Model,
  problems: Problems,
  otherQuestions: Questions,
  describer?: Describer,
): OpenSession {
  const questions = { ...draftQuestions(model), ...describer?.questions, ...otherQuestions };
  const pages = new Set<Page>();
  const itemGuard = new ItemGuard();
  const updateCounts = new WeakMap<ModelSetting, number>();
  const unsent = new Set<ModelSetting>();
  let notice: Notice = {};
  let told = problems.forPages;
  // While a page's message is handled, news waits, so that it travels in one notice with the results.
  let handling = false;

  function notify(asker?: Page, results?: WriteResult[]): void {
    if (unsent.size > 0) {
      notice.changes = [...unsent].map(({ keys, source, value, sources }) =>
        sources ? [keys, source, value, sources] : [keys, source, value],
      );
    }
    // Taken first: a page that cannot be reached is closed here, and its last writes cause notices of their own.
    const news = notice;
    unsent.clear();
    notice = {};
    handling = true;
    let common: string | undefined;
    for (const page of pages) {
      if (page === asker) page.send(pack({ ...news, results }));
      else if (news.changes || news.shapes || news.problems) {
        common ??= pack(news);
        page.send(common);
      }
    }
    handling = false;
    if (unsent.size > 0 || notice.shapes || notice.problems) notify();
  }

  model.observers.add((commit) => {
    if (pages.size === 0) return;
    itemGuard.follow(commit);
    for (const { setting, edits } of commit.assigned) {
      if (edits.some(({ kind }) => kind === 'update')) updateCounts.set(setting, (updateCounts.get(setting) ?? 0) + 1);
    }
    for (const setting of commit.previous.keys()) if (setting.field.access !== 'main-only') unsent.add(setting);
    if (!handling) notify();
  });
  model.namespaceObservers.add((node, { root }) => {
    if (pages.size === 0 || root.access === 'main-only') return;
    for (const setting of unsent) if (!model.settings.has(setting.field)) unsent.delete(setting);
    notice.shapes = [...(notice.shapes ?? []), [node.keys, snapshotOf(node)]];
  });
  problems.observers.add(() => {
    const known = new Set(told.map(({ message }) => message));
    told = notice.problems = problems.forPages;
    notice.arisen = [...(notice.arisen ?? []), ...told.filter(({ message }) => !known.has(message))];
    if (!handling) notify();
  });
  describer?.observers.add(() => {
    const message = pack({ descriptionExpired: true } satisfies Notice);
    for (const page of pages) page.send(message);
  });

  return (send) => {
    const page: Page = { send };
    const writes = new PageWrites({ model, itemGuard, updateCounts });
    pages.add(page);
    return {
      greeting: { root: snapshotOf(model.root), problems: problems.forPages } satisfies Snapshot,
      receive(message) {
        let results: WriteResult[];
        handling = true;
        try {
          results = parseList(message).map((request) => writes.perform(() => untagList(request)));
        } catch (error) {
          results = [toWireError(error)];
        }
        handling = false;
        notify(page, results);
      },
      async ask([question, ...args]) {
        if (typeof question !== 'string' || !Object.hasOwn(questions, question)) throw malformed();
        return questions[question]?.(...args);
      },
      close() {
        if (pages.delete(page)) writes.finish();
      },
    };
  };
}
