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
} from '../shared/protocol.ts';
import { compose, type Group, type Setting, spread, Tree, toEntries } from '../shared/tree.ts';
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
  /** For an update: computes it again, if main's value is not the one it was made from. */
  rebase?(): void;
  settle(error?: unknown): void;
}

// Up to this many writes go out one by one, at once, and so stay in order with the app's own IPC. A burst is batched.
const EAGER_WRITES = 32;
const BATCH_CHARACTERS = 16_384;

export interface Mirror {
  tree: Tree<Mirrored>;
  link: Link;
  problems: readonly Problem[];
  problemListeners: Listeners<[Problem]>;
  /** Told of any news, also of a changed source or a mended problem. Gets the paths concerned. */
  watchers: Listeners<[paths: Keys[]]>;
  set(pathOrValues: unknown, value?: unknown): Promise<void>;
  update(path: SettingPath, change: (value: unknown) => unknown): Promise<void>;
  reset(path?: SettingPath): Promise<void>;
  /** Resolves when main has answered every write made so far. */
  answered(): Promise<unknown>;
  /** Sends what still waits behind an update, because the page is about to go. */
  drain(): void;
}

export function createMirror(bridge: Bridge, name: string): Mirror {
  const events = createEventQueue((error) => console.error(error));
  const tree = new Tree<Mirrored>(events);
  const unanswered = new Set<Write>();
  const unsent = new Set<Write>();
  const sent = new Set<Write>();
  const link = bridge.connect('settings', name, receive);
  const snapshot = open<Snapshot>(link.greeting);
  let notices = 0;
  let updating: Write | undefined;
  let sendQueued = false;
  let leaving = false;
  let lastAnswer: Promise<unknown> = Promise.resolve();

  function plant(parent: Group<Mirrored>, group: GroupSnapshot): void {
    for (const [key, child] of Object.entries(group)) {
      const keys = [...parent.keys, key];
      if (Array.isArray(child)) {
        const [source, open] = child;
        const value = freeze(child[2]);
        const defaultValue = source === 'default' ? value : freeze(child[3]);
        tree.add({ keys, parent, open, source, value, defaultValue, confirmed: [source, value] });
      } else {
        const node = { keys, parent, children: new Map() };
        tree.add(node);
        plant(node, child);
      }
    }
  }

  /** Shows the values in `drafts` with the steps of `writes` laid over them. */
  function show(drafts: Map<Mirrored, unknown>, writes: Iterable<Write>): void {
    for (const write of writes) {
      for (const [setting, inner, value] of write.steps) {
        if (!drafts.has(setting) || setting.source === 'policy') continue;
        drafts.set(setting, withIn(drafts.get(setting), inner, value));
        setting.source = 'user';
      }
    }
    tree.apply([...drafts].map(([setting, draft]) => [setting, freeze(draft, setting.value)]));
    events.add(
      mirror.watchers,
      [...drafts.keys()].map((setting) => setting.keys),
    );
  }

  function plan(given: [path: unknown, value: unknown][]): Pick<Write, 'request' | 'steps'> {
    const steps: Write['steps'] = [];
    const entries = given.map(([path, raw]): Entry => {
      const keys = [...toKeys(path)];
      const [node, inner] = tree.locate(path);
      const value = freeze(raw, undefined, keys);
      spread(node, value, (setting, part) => part !== undefined && steps.push([setting, inner, part]));
      return [keys, value];
    });
    return { request: ['set', entries], steps };
  }

  function submit(planned: Omit<Write, 'settle'>): Promise<void> {
    let answered: (value?: unknown) => void;
    lastAnswer = new Promise((resolve) => (answered = resolve));
    return new Promise((resolve, reject) => {
      const write = Object.assign(planned, {
        settle(error?: unknown): void {
          unanswered.delete(write);
          if (error) reject(error);
          else resolve();
          answered();
        },
      });
      unanswered.add(write);
      unsent.add(write);
      show(new Map(write.steps.map(([setting]) => [setting, setting.value])), [write]);
      if (unanswered.size <= EAGER_WRITES) send();
      else if (!sendQueued) {
        sendQueued = true;
        queueMicrotask(send);
      }
      events.deliver();
    });
  }

  /** An update travels alone, so that it starts from main's value and a retry cannot overtake a later write. */
  function send(): void {
    sendQueued = false;
    let batch = '';
    const post = (): void => {
      if (batch) link.send(`[${batch.slice(1)}]`);
      batch = '';
    };
    for (const write of unsent) {
      if (!leaving && (updating || (write.rebase && sent.size))) break;
      unsent.delete(write);
      if (write.rebase && !leaving) {
        sendUpdate(write);
        continue;
      }
      sent.add(write);
      const request = pack(write.request);
      if (batch.length + request.length > BATCH_CHARACTERS) post();
      batch += `,${request}`;
    }
    post();
  }

  function sendUpdate(write: Write): void {
    const before = write.steps;
    try {
      write.rebase?.();
      updating = write;
      sent.add(write);
      link.send(pack([[...write.request, notices]]));
    } catch (error) {
      write.settle(error ?? new Error('The update threw.'));
    }
    if (before !== write.steps || !updating) refresh([...before, ...write.steps].map(([setting]) => setting));
  }

  function refresh(settings: Mirrored[]): void {
    const drafts = new Map<Mirrored, unknown>();
    for (const setting of settings) {
      setting.source = setting.confirmed[0];
      drafts.set(setting, setting.confirmed[1]);
    }
    show(drafts, unanswered);
  }

  function receive(message: string): void {
    const { changes = [], results = [], problems, closed } = unpack<Notice>(message);
    notices++;
    const touched = changes.map(([path, ...confirmed]) =>
      Object.assign(tree.locate(path)[0] as Mirrored, { confirmed }),
    );
    const writes = sent.values();
    for (const result of closed ? [...sent].map(() => closed) : results) {
      const write = writes.next().value as Write;
      sent.delete(write);
      if (write === updating) updating = undefined;
      if (result === 'conflict') sendUpdate(write);
      else write.settle(result !== 'accepted' && new SettingsError(...result));
      for (const [setting] of write.steps) touched.push(setting);
    }
    if (problems) {
      const identify = (problem: Problem): string => problem.message;
      const known = new Set(mirror.problems.map(identify));
      mirror.problems = freeze(problems) as Problem[];
      for (const problem of mirror.problems)
        if (!known.has(identify(problem))) events.add(mirror.problemListeners, problem);
    }
    send();
    refresh(touched);
    events.deliver();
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
      let base = tree.get(path);
      const write = {
        ...plan([[path, change(base)]]),
        rebase(): void {
          const current = freeze(
            getIn(
              compose(node, (setting) => setting.confirmed[1]),
              inner,
            ),
            base,
          );
          if (current === base) return;
          base = current;
          Object.assign(write, plan([[path, change(base)]]));
        },
      };
      return submit(write);
    },
    reset: (path = []) => submit({ request: ['reset', [...toKeys(path)]], steps: [] }),
    answered: () => lastAnswer,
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
