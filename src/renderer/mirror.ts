// A page's copy of the settings. What it shows is always main's last word with the page's unanswered writes laid
// over it, so an older echo cannot undo a newer write, and a refused write simply drops out.
import { type SettingPath, SettingsError } from '../shared/errors.ts';
import { createEventQueue, type Listeners } from '../shared/events.ts';
import { type Keys, toKeys } from '../shared/paths.ts';
import {
  type Bridge,
  type Entry,
  type GroupSnapshot,
  type Link,
  type Notice,
  pack,
  type Snapshot,
  unpack,
  type WriteRequest,
  type WriteResult,
} from '../shared/protocol.ts';
import { compose, createTree, type Group, type Setting, settingsIn, type Tree, toEntries } from '../shared/tree.ts';
import type { Problem, Source } from '../shared/types.ts';
import { freeze, getIn, withIn } from '../shared/values.ts';
import { open } from './link.ts';

interface Mirrored extends Setting<Mirrored> {
  /** Main's last word. */
  confirmed: [source: Source, value: unknown];
}

interface Write {
  request: WriteRequest;
  /** What it does to the page's view until main answers. */
  steps: [setting: Mirrored, inner: Keys, value: unknown][];
  /** For an update: computes it again from main's value. */
  rebase?(): void;
  settle?(error: unknown): void;
}

// Up to this many writes go out at once, and so stay in order with the app's own IPC. The rest of a burst follows
// in batches as main answers, which leaves main free to do other work in between.
const EAGER_WRITES = 32;
const BATCH_CHARACTERS = 64_000;

export interface Mirror {
  tree: Tree<Mirrored>;
  link: Link;
  problems: readonly Problem[];
  problemListeners: Listeners<[Problem]>;
  /** Told of any news, also of a changed source or a mended problem. The keys are the settings concerned. */
  watchers: Listeners<[concerned: ReadonlyMap<{ keys: Keys }, unknown>]>;
  /** Resolves when main has answered every write made so far. */
  answered?: Promise<unknown>;
  set(pathOrValues: unknown, value?: unknown): Promise<void>;
  update(path: SettingPath, change: (value: unknown) => unknown): Promise<void>;
  reset(path?: SettingPath): Promise<void>;
  /** Sends all that still waits, because the page is about to go. */
  drain(): void;
}

export function createMirror(bridge: Bridge, name: string): Mirror {
  const events = createEventQueue((error) => console.error(error));
  const tree = createTree<Mirrored>(events);
  const link = bridge.connect('settings', name, receive);
  const snapshot = open<Snapshot>(link.greeting);
  /** Those that main has not answered, oldest first. The first `sent` of them are on their way. */
  const writes: Write[] = [];
  let sent = 0;
  let notices = 0;
  let leaving = false;

  function plant(parent: Group<Mirrored>, group: GroupSnapshot): void {
    for (const [key, child] of Object.entries(group)) {
      const keys = [...parent.keys, key];
      if (Array.isArray(child)) {
        const [source, open] = child;
        const value = freeze(child[2]);
        const defaultValue = source === 'default' ? value : freeze(child[3]);
        tree.add({ keys, parent, open, source, value, defaultValue, confirmed: [source, value] });
      } else plant(tree.add({ keys, parent, children: new Map() }), child);
    }
  }

  /** Shows the values in `drafts`, with the steps of `laidOver` on top. */
  function show(drafts: Map<Mirrored, unknown>, laidOver: Write[]): void {
    for (const write of laidOver) {
      for (const [setting, inner, value] of write.steps) {
        if (value === undefined || !drafts.has(setting) || setting.source === 'policy') continue;
        drafts.set(setting, withIn(drafts.get(setting), inner, value));
        setting.source = 'user';
      }
    }
    tree.apply(drafts);
    events.add(mirror.watchers, drafts);
    send();
    events.deliver();
  }

  function plan(given: [path: unknown, value: unknown][]): Write {
    const steps: Write['steps'] = [];
    const entries = given.map(([path, raw]): Entry => {
      const keys = [...toKeys(path)];
      const [node, inner] = tree.locate(path);
      const value = freeze(raw, undefined, keys);
      for (const setting of settingsIn(node))
        steps.push([setting, inner, getIn(value, setting.keys.slice(keys.length))]);
      return [keys, value];
    });
    return { request: ['set', entries], steps };
  }

  async function submit(write: Write): Promise<void> {
    const answer = new Promise((resolve) => (write.settle = resolve));
    mirror.answered = answer;
    writes.push(write);
    show(new Map(write.steps.map(([setting]) => [setting, setting.value])), [write]);
    const error = await answer;
    if (error) throw error;
  }

  function send(): void {
    while (leaving || sent < EAGER_WRITES) {
      let batch = '';
      for (; writes[sent]; sent++) {
        const { request, rebase } = writes[sent] as Write;
        // An update travels alone, so that it starts from main's value and a retry cannot overtake a later write.
        if (sent && !leaving && (rebase || writes[0]?.rebase)) break;
        const longer = `${batch},${pack(rebase && !leaving ? [...request, notices] : request)}`;
        if (batch && longer.length > BATCH_CHARACTERS) break;
        batch = longer;
      }
      if (!batch) return;
      link.send(`[${batch.slice(1)}]`);
    }
  }

  function receive(message: string): void {
    const { changes = [], results = [], problems, closed } = unpack<Notice>(message);
    const drafts = new Map<Mirrored, unknown>();
    const redraw = (setting: Mirrored): void => {
      setting.source = setting.confirmed[0];
      drafts.set(setting, setting.confirmed[1]);
    };
    const settle = (write: Write, error: unknown): void => {
      for (const [setting] of write.steps) redraw(setting);
      write.settle?.(error);
    };
    notices++;
    for (const [path, ...confirmed] of changes) redraw(Object.assign(tree.locate(path)[0] as Mirrored, { confirmed }));

    writes.splice(0, closed ? sent : results.length).forEach((write, index) => {
      const result = closed ?? (results[index] as WriteResult);
      sent--;
      if (result === 'conflict') writes.splice(sent, 0, write);
      else settle(write, result !== 'accepted' && new SettingsError(...result));
    });
    while (!sent && writes[0]?.rebase) {
      try {
        for (const [setting] of writes[0].steps) redraw(setting);
        writes[0].rebase();
        break;
      } catch (error) {
        settle(writes.shift() as Write, error || new Error('The update threw.'));
      }
    }
    if (problems) {
      const known = mirror.problems.map((problem) => problem.message);
      mirror.problems = freeze(problems) as Problem[];
      for (const problem of mirror.problems)
        if (!known.includes(problem.message)) events.add(mirror.problemListeners, problem);
    }
    show(drafts, writes);
  }

  const mirror: Mirror = {
    tree,
    link,
    problems: freeze(snapshot.problems) as Problem[],
    problemListeners: new Set(),
    watchers: new Set(),
    set: (pathOrValues, value) => submit(plan(toEntries(pathOrValues, value))),
    update(path, change) {
      const [node, inner] = tree.locate(path);
      const write = plan([[path, change(tree.get(path))]]);
      write.rebase = () => {
        const confirmed = compose(node, (setting) => setting.confirmed[1]);
        Object.assign(write, plan([[path, change(freeze(getIn(confirmed, inner)))]]));
      };
      return submit(write);
    },
    reset: (path = []) => submit({ request: ['reset', [...toKeys(path)]], steps: [] }),
    drain() {
      // The app's own unload listeners run after this one. If a timer still fires, the page has stayed.
      leaving = true;
      setTimeout(() => (leaving = false));
      send();
    },
  };
  plant(tree.root, snapshot.root);
  return mirror;
}
