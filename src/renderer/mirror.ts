// A page's copy of the settings. What it shows is always main's last word with the page's unanswered writes laid
// over it, so an older echo cannot undo a newer write, and a refused write simply drops out.
import { SettingsError } from '../shared/errors.ts';
import { createEventQueue, type Listeners, listen } from '../shared/events.ts';
import type { Backing } from '../shared/handle.ts';
import { type Keys, toKeys, unknownPath } from '../shared/paths.ts';
import {
  type Bridge,
  type Edit,
  type Link,
  type NodeSnapshot,
  type Notice,
  pack,
  type Snapshot,
  unpack,
  type WriteRequest,
} from '../shared/protocol.ts';
import { compose, createTree, type EntrySources, type Group, type Setting, settingsIn } from '../shared/tree.ts';
import type { Problem, Source } from '../shared/types.ts';
import { freeze, getIn, itemAlong, withIn } from '../shared/values.ts';
import { open } from './link.ts';

export interface Mirrored extends Setting<Mirrored> {
  /** Main's last word. */
  confirmed: [source: Source, value: unknown, sources?: EntrySources | undefined];
}

export type MirroredNode = Group<Mirrored> | Mirrored;

type Drafts = Map<Mirrored, unknown>;

interface Write {
  readonly request: WriteRequest;
  /** What it does to the page's view until main answers. */
  steps: [setting: Mirrored, inner: Keys, value: unknown, item: unknown][];
  /** Works its edits and steps out from the values in `drafts`, or else from those shown. */
  plan(drafts?: Drafts): void;
  /** It is an update, and started from a value that main no longer has. */
  isStale?: boolean;
  settle?(error?: unknown): void;
}

// Up to this many writes go out at once, and so stay in order with the app's own IPC. The rest of a burst follows
// in batches as main answers, which leaves main free to do other work in between.
const EAGER_WRITES = 32;
const BATCH_CHARACTERS = 64_000;

export interface Mirror extends Backing<Mirrored, Promise<void>> {
  link: Link;
  problems: readonly Problem[];
  /** Told of any news, also of a changed source or a mended problem. The keys are the settings concerned. */
  watchers: Listeners<[concerned: ReadonlyMap<{ keys: Keys }, unknown>]>;
  /** Told when a plugin has come or gone. */
  reshaped: Listeners<[]>;
  /** Counts those changes. */
  shapeVersion: number;
  /** Resolves when main has answered every write made so far. */
  answered: Promise<unknown>;
  /** Sends all that still waits, because the page is about to go. */
  drain(): void;
}

function plant(node: Group<Mirrored> | Mirrored, { children, ...told }: NodeSnapshot): Group<Mirrored> | Mirrored {
  const { defaultValue, source = 'default', value = defaultValue, sources } = freeze(told) as NodeSnapshot;
  Object.assign(node, told, {
    value,
    defaultValue,
    source,
    confirmed: [source, value, sources],
    children: children && new Map(),
  });
  for (const [key, child] of Object.entries(children ?? {})) sprout(node as Group<Mirrored>, key, child);
  return node;
}

function sprout(
  parent: Group<Mirrored>,
  key: string,
  told: NodeSnapshot = { open: true, atStart: parent.atStart },
): Group<Mirrored> | Mirrored {
  const node = plant({ keys: [...parent.keys, key], parent } as unknown as Mirrored, told);
  parent.children.set(key, node);
  return node;
}

export function createMirror(bridge: Bridge, name: string): Mirror {
  const events = createEventQueue(console.error);
  const link = bridge.connect('settings', name, receive);
  const snapshot = open<Snapshot>(link.greeting);
  const root = plant({ keys: [] } as unknown as Mirrored, snapshot.root) as Group<Mirrored>;
  const tree = createTree<Mirrored>(root, events, sprout);
  /** Those that main has not answered, oldest first. */
  const writes = new Set<Write>();
  /** Those of them that are on their way, in the order in which they went. */
  const sent = new Set<Write>();
  const problemListeners: Listeners<[Problem]> = new Set();
  let count = 0;
  let leaving = false;

  /** Shows the values in `drafts`, with the steps of `laidOver` on top. */
  function show(drafts: Drafts, laidOver: Iterable<Write>): void {
    for (const write of laidOver) {
      try {
        if (write.isStale) write.plan(drafts);
      } catch (error) {
        write.settle?.(error || new Error());
        // Main holds its place until it hears of it again.
        write.request[1] = write.steps = [];
      }
      write.isStale = false;
      for (const [setting, inner, value, item] of write.steps) {
        const draft = drafts.get(setting);
        // A merged record's layers are known only by entry, so those wait for main's word.
        const isLocked = setting.source === 'policy' && !setting.sources;
        if (value === undefined || isLocked || !drafts.has(setting) || freeze(itemAlong(draft, inner), item) !== item)
          continue;
        drafts.set(setting, withIn(draft, inner, value));
        if (!setting.sources) setting.source = 'user';
      }
    }
    for (const [setting, value] of drafts) drafts.set(setting, freeze(value, setting.value));
    tree.apply(drafts);
    events.add(mirror.watchers, drafts);
    send();
    events.deliver();
  }

  function send(): void {
    while (sent.size < writes.size && (leaving || sent.size < EAGER_WRITES)) {
      let batch = '';
      for (const write of writes) {
        if (sent.has(write)) continue;
        const longer = `${batch},${pack(write.request)}`;
        if (batch && longer.length > BATCH_CHARACTERS) break;
        batch = longer;
        sent.add(write);
      }
      link.send(`[${batch.slice(1)}]`);
    }
  }

  function receive(message: string): void {
    const { shapes = [], changes = [], results = [], problems, arisen = [], closed } = unpack<Notice>(message);
    const drafts: Drafts = new Map();
    const redraw = (setting: Mirrored): void => {
      [setting.source, , setting.sources] = setting.confirmed;
      // A write may have been made before its key became a plugin's group.
      if (!setting.children) drafts.set(setting, setting.confirmed[1]);
    };
    for (const [path, told] of shapes) {
      const [node] = tree.locate(path);
      tree.reshape(node, () => plant(node, told));
      mirror.shapeVersion++;
      events.add(mirror.reshaped);
    }
    for (const [path, ...confirmed] of changes) redraw(Object.assign(tree.locate(path)[0] as Mirrored, { confirmed }));

    for (const write of sent) {
      const result = closed ?? results.shift();
      if (!result) break;
      sent.delete(write);
      for (const [setting] of write.steps) redraw(setting);
      if (result === 'conflict') write.isStale = write.request[0] === 'update';
      else {
        writes.delete(write);
        write.settle?.(result !== 'accepted' && new SettingsError(...result));
      }
    }
    if (problems) mirror.problems = freeze(problems) as Problem[];
    for (const problem of arisen) events.add(problemListeners, problem);
    show(drafts, writes);
  }

  const mirror: Mirror = {
    tree,
    link,
    problems: freeze(snapshot.problems) as Problem[],
    onProblem: (listener) => listen(problemListeners, listener),
    run: async (write) => write(),
    watchers: new Set(),
    reshaped: new Set(),
    shapeVersion: 0,
    answered: Promise.resolve(),
    async write(kind, entries) {
      const request: WriteRequest = [kind, [], count++];
      const write = {
        request,
        plan(drafts) {
          write.steps = [];
          request[1] = entries.map(([path, given], index): Edit => {
            const keys = toKeys(path);
            const [node, inner] = tree.locate(path);
            const whole = drafts ? freeze(compose(node, (setting) => drafts.get(setting))) : tree.get(node.keys);
            const item = itemAlong(whole, inner);
            if (node.open === 'list' && inner.length && item === undefined) throw unknownPath(keys);
            const before = kind === 'update' && getIn(whole, inner);
            const value = freeze(
              kind === 'update' ? (given as (value: unknown) => unknown)(before) : given,
              undefined,
              keys,
            );
            for (const setting of settingsIn(node))
              write.steps.push([setting, inner, getIn(value, setting.keys.slice(keys.length)), item]);
            // A second try is still meant for the item of the first.
            return [keys, value, request[1][index]?.[2] ?? item, before];
          });
        },
      } as Write;
      write.plan();
      const answer = new Promise((resolve) => (write.settle = resolve));
      mirror.answered = mirror.answered.then(() => answer);
      writes.add(write);
      show(new Map(write.steps.map(([setting]) => [setting, setting.value])), [write]);
      const error = await answer;
      if (error) throw error;
    },
    drain() {
      // The app's own unload listeners run after this one. If a timer still fires, the page has stayed.
      leaving = true;
      setTimeout(() => (leaving = false));
      send();
    },
  };
  return mirror;
}
