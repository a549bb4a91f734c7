// Serves one store to its pages: what they may see goes out, and their writes come in.
import { SettingsError } from '../../shared/errors.ts';
import {
  type Entry,
  type GroupSnapshot,
  type Notice,
  pack,
  type Snapshot,
  type WriteResult,
} from '../../shared/protocol.ts';
import { settingsIn } from '../../shared/tree.ts';
import type { Model, ModelGroup, ModelNode, ModelSetting } from '../model/model.ts';
import { RuleError } from '../model/rules.ts';
import { locate, planReset, planSet } from '../model/writes.ts';
import type { Problems } from '../problems.ts';
import { holdsMainOnly } from '../schema/fields.ts';
import { malformed, type OpenSession, parseList, type Questions, toWireError, untagList } from './host.ts';

interface Page {
  send(message: string): void;
  /** How many notices it was sent. */
  notices: number;
  /** The notice that last carried each setting, to tell whether an update started from the latest value. */
  carriedIn: Map<ModelSetting, number>;
}

export function createSettingsHost(model: Model, problems: Problems, questions: Questions): OpenSession {
  const pages = new Set<Page>();
  const unsent = new Set<ModelSetting>();
  let problemsChanged = false;
  // While a page's message is handled, news waits, so that it travels in one notice with the results.
  let handling = false;

  function notify(asker?: Page, results?: WriteResult[]): void {
    const notice: Notice = {};
    if (unsent.size > 0) notice.changes = [...unsent].map((setting) => [setting.keys, setting.source, setting.value]);
    if (problemsChanged) notice.problems = problems.forPages;
    let common: string | undefined;
    for (const page of pages) {
      if (page !== asker && !notice.changes && !notice.problems) continue;
      page.notices++;
      for (const setting of unsent) page.carriedIn.set(setting, page.notices);
      if (page === asker) continue;
      common ??= pack(notice);
      page.send(common);
    }
    if (asker && pages.has(asker)) asker.send(pack({ ...notice, results }));
    unsent.clear();
    problemsChanged = false;
  }

  model.observers.add((changed) => {
    if (pages.size === 0) return;
    for (const setting of changed) if (setting.field.access !== 'main-only') unsent.add(setting);
    if (!handling) notify();
  });
  problems.observers.add(() => {
    problemsChanged = true;
    if (!handling) notify();
  });

  function perform(page: Page, [kind, target, seen]: unknown[]): WriteResult {
    if (kind === 'reset' && Array.isArray(target)) {
      model.write(planReset(model, target, 'page'));
      return 'accepted';
    }
    if (kind !== 'set' || !Array.isArray(target) || !target.every(isEntry)) throw malformed();
    if (seen !== undefined) {
      if (typeof seen !== 'number') throw malformed();
      const settings = target.flatMap(([path]) => settingsIn<ModelSetting>(locate(model, path, 'page')[0]));
      if (settings.some((setting) => unsent.has(setting) || (page.carriedIn.get(setting) ?? 0) > seen))
        return 'conflict';
    }
    model.write(planSet(model, target, 'page', seen !== undefined));
    return 'accepted';
  }

  return (send) => {
    const page: Page = { send, notices: 0, carriedIn: new Map() };
    pages.add(page);
    return {
      greeting: { root: snapshotOf(model.root), problems: problems.forPages } satisfies Snapshot,
      receive(message) {
        let results: WriteResult[];
        handling = true;
        try {
          results = parseList(message).map((request) => attempt(() => perform(page, untagList(request))));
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
      close: () => void pages.delete(page),
    };
  };
}

function attempt(perform: () => WriteResult): WriteResult {
  try {
    return perform();
  } catch (error) {
    // The app's own message about a main-only setting may name or quote it.
    const hidden = error instanceof RuleError && holdsMainOnly(error.blamed);
    return toWireError(
      hidden
        ? new SettingsError('invalid-value', 'The change does not fit the other settings. Try another value.')
        : error,
    );
  }
}

function isEntry(entry: unknown): entry is Entry {
  return Array.isArray(entry) && entry.length === 2 && Array.isArray(entry[0]);
}

function snapshotOf(group: ModelGroup): GroupSnapshot {
  const snapshot: GroupSnapshot = {};
  for (const [key, node] of group.children as Map<string, ModelNode>) {
    if (node.field.access === 'main-only') continue;
    if (node.children) snapshot[key] = snapshotOf(node);
    else if (node.source === 'default') snapshot[key] = [node.source, node.open, node.value];
    else snapshot[key] = [node.source, node.open, node.value, node.defaultValue];
  }
  return snapshot;
}
