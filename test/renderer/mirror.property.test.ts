// Real mirrors and the real host, joined by queues whose messages are delivered in a random order across pages.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { compiledOf } from '../../src/core/definition.ts';
import { Model } from '../../src/core/model/model.ts';
import { plan } from '../../src/core/model/plan.ts';
import { createSettingsHost } from '../../src/core/pages/settings-host.ts';
import { Problems } from '../../src/core/problems.ts';
import { defineSettings } from '../../src/index.ts';
import { createMirror } from '../../src/renderer/mirror.ts';
import { createPageSettings } from '../../src/renderer/page-settings.ts';
import { pack } from '../../src/shared/protocol.ts';

const definition = defineSettings({
  schema: z.object({
    group: z.object({ size: z.int().max(50).default(0), other: z.int().default(0) }),
    list: z.array(z.int()).default([]),
    record: z.record(z.string(), z.int().max(50)).default({}),
    fixed: z.int().default(0),
    sliders: z.object({ 0: z.int().default(0), 1: z.int().default(0), 2: z.int().default(0) }),
  }),
  access: { fixed: 'read-only' },
});
const PATHS = ['group.size', 'group.other', 'list', 'record', 'fixed', 'sliders'];

const page = fc.nat(2);
const value = fc.nat(70);
const steps = fc.array(
  fc.oneof(
    { weight: 4, arbitrary: fc.tuple(fc.constantFrom('toMain', 'toPage'), page) },
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom('append', 'slide'), page) },
    {
      weight: 3,
      arbitrary: fc.tuple(
        fc.constantFrom('set', 'batch', 'entry', 'forbidden', 'reset', 'updateGroup', 'mainSet', 'policy'),
        page,
        value,
      ),
    },
    { weight: 1, arbitrary: fc.tuple(fc.constantFrom('burst', 'reload', 'crash'), page) },
  ),
  { maxLength: 80, size: 'max' },
);

async function play(script) {
  const errors = [];
  const model = new Model(compiledOf(definition), { warn() {}, error: (_line, error) => errors.push(error) });
  const open = createSettingsHost(model, new Problems(console), async () => {});
  const policy = { name: 'policy', values: new Map(), read: () => policy };
  model.addLayer(policy);
  const appended = [];
  const jumps = [];
  let counter = 0;

  function connect(index) {
    const link = { toMain: [], toPage: [], unsettled: 0 };
    const mirror = createMirror(
      {
        connect(_kind, _name, receive) {
          link.session = open((message) => link.toPage.push(() => receive(message)));
          const send = (message) => link.toMain.push(() => link.session.receive(message));
          return { greeting: pack({ value: link.session.greeting }), send };
        },
      },
      'settings',
    );
    link.settings = createPageSettings(mirror, () => {});
    link.settings.subscribe(`sliders.${index}`, (now, before) => now < before && jumps.push([before, now]));
    // What the subscribers were told must add up to what `get` gives.
    link.heard = Object.fromEntries(PATHS.map((path) => [path, link.settings.get(path)]));
    for (const path of PATHS) link.settings.subscribe(path, (now) => Object.assign(link.heard, { [path]: now }));
    return link;
  }
  const links = [0, 1, 2].map(connect);

  for (const [kind, index, number] of script) {
    const link = links[index];
    const { settings } = link;
    const track = (promise, onAccepted = () => {}) => {
      link.unsettled++;
      promise.then(onAccepted, (error) => error.code ?? errors.push(error)).then(() => link.unsettled--);
    };
    const slide = () => track(settings.set(`sliders.${index}`, ++counter));
    const replace = () => {
      link.session.close();
      links[index] = connect(index);
    };
    const actions = {
      toMain: () => link.toMain.shift()?.(),
      toPage: () => link.toPage.shift()?.(),
      set: () => track(settings.set('group.size', number)),
      batch: () => track(settings.set({ 'group.other': number, 'group.size': number })),
      entry: () => track(settings.set(`record.${number % 3}`, number)),
      forbidden: () => track(settings.set('fixed', number)),
      reset: () => track(settings.reset(['group', 'record', 'record.1'][number % 3])),
      updateGroup: () => track(settings.update('group', (group) => ({ ...group, other: group.other + 1 }))),
      mainSet: () => model.write(plan(model, [{ kind: 'set', keys: ['group', 'other'], value: number }], 'main')),
      policy() {
        policy.values = new Map(number % 2 ? [[model.tree.locate('group.size')[0].field, 7]] : []);
        model.reload(policy);
      },
      append() {
        const item = ++counter;
        track(
          settings.update('list', (list) => [...list, item]),
          () => appended.push(item),
        );
      },
      slide,
      burst: () => Array.from({ length: 40 }, slide),
      crash: replace,
      reload() {
        for (const deliver of link.toMain.splice(0)) deliver();
        replace();
      },
    };
    actions[kind]();
    await null;
  }

  do {
    for (const link of links) for (const deliver of [...link.toMain.splice(0), ...link.toPage.splice(0)]) deliver();
    await new Promise(setImmediate);
  } while (links.some((link) => link.toMain.length + link.toPage.length > 0));
  return { model, links, appended, jumps, errors };
}

test("all pages end on main's values, every append lands once, and no slider jumps back", async () => {
  const property = fc.asyncProperty(steps, async (script) => {
    const { model, links, appended, jumps, errors } = await play(script);
    for (const { settings, heard, unsettled } of links) {
      expect(PATHS.map(settings.inspect)).toEqual(PATHS.map((path) => model.tree.inspect(path)));
      expect(heard).toEqual(Object.fromEntries(PATHS.map((path) => [path, settings.get(path)])));
      expect(unsettled).toBe(0);
    }
    const list = model.tree.get('list');
    expect(list).toEqual(expect.arrayContaining(appended));
    expect([new Set(list).size, jumps, errors]).toEqual([list.length, [], []]);
  });
  await fc.assert(property, { seed: 2026, numRuns: 1000 });
});
