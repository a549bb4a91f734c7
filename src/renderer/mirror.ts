// A page's copy of the settings. It always shows what main last told it, with the page's unanswered writes laid over
// that. So an older echo cannot undo a newer write, and a refused write simply drops out.

import type { Description } from '../shared/description.ts';
import type { Edit } from '../shared/edits.ts';
import { SettingsError } from '../shared/errors.ts';
import { createEventQueue, type Listeners, listen } from '../shared/events.ts';
import type { Backing } from '../shared/handle.ts';
import type { Keys } from '../shared/paths.ts';
import {
  type Bridge,
  type Link,
  type Notice,
  pack,
  type Snapshot,
  unpack,
  type WriteRequest,
  type WriteResult,
} from '../shared/protocol.ts';
import { createTree, type Group } from '../shared/tree.ts';
import type { Problem } from '../shared/types.ts';
import { freeze } from '../shared/values.ts';
import { open } from './link.ts';
import { addOpenChild, createNode, type Mirrored } from './mirror-nodes.ts';
import { type NextValues, type PendingWrite, planWrite, previewWrite } from './mirror-writes.ts';

// Up to this many writes go out at once, and so stay in order with the app's own IPC. The rest of a burst follows
// in batches as main answers, which leaves main free to do other work in between.
const EAGER_WRITES = 32;
const BATCH_CHARACTERS = 64_000;

export interface Mirror extends Backing<Mirrored, Promise<void>> {
  readonly link: Link;
  problems: readonly Problem[];
  /** Told of any news, also of a changed source or a fixed problem. The map's keys are the settings concerned. */
  readonly watchers: Listeners<[concerned: ReadonlyMap<{ keys: Keys }, unknown>]>;
  /** Main's description of the schema, from when a form asks for it until it is out of date. */
  description: { readonly answer: Promise<Description>; loaded?: Description } | undefined;
  /** Told when it is out of date, as after a plugin has come or gone. */
  readonly descriptionListeners: Listeners<[]>;
  expireDescription(): void;
  /** Resolves when main has answered every write made so far. */
  answered: Promise<unknown>;
  /** Sends every write that still waits, because the page is about to go. */
  drain(): void;
}

export function createMirror(bridge: Bridge, name: string): Mirror {
  const events = createEventQueue(console.error);
  const link = bridge.connect('settings', name, receive);
  const snapshot = open<Snapshot>(link.greeting);
  const root = createNode([], undefined, snapshot.root) as Group<Mirrored>;
  const tree = createTree<Mirrored>(root, events, addOpenChild);
  /** The writes that main has not answered, oldest first. */
  const pending = new Set<PendingWrite>();
  /** Those of them that are on their way, in the order in which they went. */
  const sent = new Set<PendingWrite>();
  const problemListeners: Listeners<[Problem]> = new Set();
  let nextId = 0;
  let isLeaving = false;

  async function write(edits: readonly Edit[]): Promise<void> {
    const kind = edits[0]?.kind ?? 'batch';
    let settle: PendingWrite['settle'] = () => {};
    const answer = new Promise((resolve) => {
      settle = resolve;
    });
    const added: PendingWrite = { id: nextId++, kind, edits, wireEdits: [], previews: [], isStale: false, settle };
    planWrite(tree, added);
    mirror.answered = mirror.answered.then(() => answer);
    pending.add(added);
    show(new Map(added.previews.map(({ setting }) => [setting, setting.value])), [added]);
    const error = await answer;
    if (error) throw error;
  }

  /** Shows the values in `next`, with `writes` laid over them. */
  function show(next: NextValues, writes: Iterable<PendingWrite>): void {
    for (const one of writes) {
      if (one.isStale) planAgain(one, next);
      previewWrite(one, next);
    }
    for (const [setting, value] of next) next.set(setting, freeze(value, setting.value));
    tree.apply(next);
    events.add(mirror.watchers, next);
    send();
    events.deliver();
  }

  function planAgain(stale: PendingWrite, next: NextValues): void {
    stale.isStale = false;
    try {
      planWrite(tree, stale, next);
    } catch (error) {
      // The app's `change` may throw anything, even undefined, which would pass for success.
      stale.settle(error || new Error());
      // Main holds later writes back until it hears of this one again, so it is still sent, with nothing in it.
      stale.wireEdits = [];
      stale.previews = [];
    }
  }

  function send(): void {
    while (sent.size < pending.size && (isLeaving || sent.size < EAGER_WRITES)) {
      let batch = '';
      for (const one of pending) {
        if (sent.has(one)) continue;
        const request = pack([one.kind, one.wireEdits, one.id] satisfies WriteRequest);
        if (batch && batch.length + request.length >= BATCH_CHARACTERS) break;
        batch += batch ? `,${request}` : request;
        sent.add(one);
      }
      link.send(`[${batch}]`);
    }
  }

  function receive(message: string): void {
    const notice = unpack<Notice>(message);
    const { shapes = [], changes = [], results = [], problems, arisen = [], closed } = notice;
    const next: NextValues = new Map();
    for (const [path, shape] of shapes) {
      const [node] = tree.locate(path);
      tree.replace(node, createNode(node.keys, node.parent, shape));
    }
    if (shapes.length > 0 || notice.descriptionExpired) dropDescription();
    for (const [path, source, value, sources] of changes) {
      const setting = tree.locate(path)[0] as Mirrored;
      setting.confirmed = { source, value, sources };
      startFromConfirmed(setting, next);
    }
    for (const one of sent) {
      const result = closed ?? results.shift();
      if (!result) break;
      takeResult(one, result, next);
    }
    if (problems) mirror.problems = freeze(problems) as Problem[];
    for (const problem of arisen) events.add(problemListeners, problem);
    show(next, pending);
  }

  function dropDescription(): void {
    mirror.description = undefined;
    events.add(mirror.descriptionListeners);
  }

  function takeResult(answered: PendingWrite, result: WriteResult, next: NextValues): void {
    sent.delete(answered);
    for (const { setting } of answered.previews) startFromConfirmed(setting, next);
    if (result === 'conflict') {
      answered.isStale = answered.kind === 'update';
      return;
    }
    pending.delete(answered);
    answered.settle(result === 'accepted' ? undefined : new SettingsError(...result));
  }

  const mirror: Mirror = {
    tree,
    link,
    problems: freeze(snapshot.problems) as Problem[],
    onProblem: (listener) => listen(problemListeners, listener),
    run: async (call) => call(),
    watchers: new Set(),
    description: undefined,
    descriptionListeners: new Set(),
    expireDescription() {
      dropDescription();
      events.deliver();
    },
    answered: Promise.resolve(),
    write,
    drain() {
      // The app's own unload listeners run after this one. If a timer still fires, the page has stayed.
      isLeaving = true;
      setTimeout(() => {
        isLeaving = false;
      });
      send();
    },
  };
  return mirror;
}

function startFromConfirmed(setting: Mirrored, next: NextValues): void {
  const { source, sources, value } = setting.confirmed;
  setting.source = source;
  setting.sources = sources;
  // A write may have been made to a placeholder that a plugin has since replaced.
  if (setting.parent?.children.get(setting.keys.at(-1) as string) === setting) next.set(setting, value);
}
