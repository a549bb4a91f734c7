// Each step does one thing to the system and to the model.
import fc from 'fast-check';
import { expect } from 'vitest';
import { step } from '../../step.ts';
import { LABELS } from './releases.ts';

const note = (system) => ({ type: 'note', id: system.word(), name: system.word() });
const at = (list = [], n) => (list.length > 0 ? n % list.length : undefined);
const serverName = (n) => ['work', 'home', 'a.b'][n % 3];
const filled = (server) => ({ host: '', port: 22, ...server });

/** `store` is main's or a page's, and `n` picks among the choices. Each returns its write. */
const WRITES = {
  setText(store, { values, release, hasExtra }, system, n) {
    const [key, path] = [
      ['label', LABELS[release]],
      ['font', 'editor.font'],
      ['extra', 'extra'],
    ][n % (hasExtra ? 3 : 2)];
    values[key] = system.word();
    return store.set(path, values[key]);
  },
  resetEditor(store, { values, replaced }) {
    replaced.add('font').add('size');
    values.font = values.size = undefined;
    return store.reset('editor');
  },
  updateEditor(store, { values }, system) {
    const size = system.number();
    values.size = size;
    return store.update('editor', (editor) => ({ ...editor, size }));
  },
  setHotkey(store, { values, hotkeys }, system, n) {
    const [key, value] = [hotkeys[n % hotkeys.length], system.word()];
    values.keys = { ...values.keys, [key]: value };
    return store.set(['keys', key], value);
  },
  setServerPart(store, { values }, system, n) {
    const [key, value] = n % 2 ? ['host', system.word()] : ['port', system.number()];
    values.servers = { ...values.servers, [serverName(n)]: { ...values.servers?.[serverName(n)], [key]: value } };
    return store.set(['servers', serverName(n), key], value);
  },
  updateServers(store, { values }, system, n) {
    const host = system.word();
    values.servers = { ...values.servers, [serverName(n)]: { ...values.servers?.[serverName(n)], host } };
    return store.update('servers', (all) => ({ ...all, [serverName(n)]: filled({ ...all[serverName(n)], host }) }));
  },
  resetServer(store, { values }, _system, n) {
    delete values.servers?.[serverName(n)];
    return store.reset(['servers', serverName(n)]);
  },
  resetServers(store, { values, replaced }) {
    replaced.add('servers');
    values.servers = undefined;
    return store.reset('servers');
  },
  setItems(store, { values, replaced }, system) {
    replaced.add('items');
    values.items = [note(system)];
    return store.set('items', values.items);
  },
  setItemName(store, { values }, system, n) {
    const index = at(values.items, n);
    if (index === undefined) return undefined;
    values.items = values.items.with(index, { ...values.items[index], name: system.word() });
    return store.set(['items', index, 'name'], values.items[index].name);
  },
  updateItems(store, { values }, system, n) {
    const [added, name] = [note(system), system.word()];
    const change = [
      (items) => [...items, added],
      (items) => [added, ...items],
      (items) => items.slice(1),
      (items) => items.toReversed(),
      (items) => items.map((item, index) => (index === 0 ? { ...item, name } : item)),
    ][n % 5];
    if (values.items || n % 5 < 2) values.items = change(values.items ?? []);
    return store.update('items', change);
  },
};

/** What a person does to the file, and so to `typed`, the values that it holds. */
const HAND_EDITS = {
  font(typed, system, n) {
    const spellings = [['editor.font'], ['Editor', 'Font'], ['editor', 'font'], ['Editor', 'font']];
    const used = spellings.find((keys) => keys.reduce((data, key) => data?.[key], system.data) !== undefined);
    typed.font = system.word();
    system.edit(used ?? spellings[n % 3], typed.font, [typed.font]);
  },
  badSize(typed, system) {
    typed.size = system.word();
    system.edit([system.data.Editor?.size === undefined ? 'editor' : 'Editor', 'size'], typed.size, [typed.size]);
  },
  // A host is text, a port is not, and the schema knows no key file.
  serverPart(typed, system, n) {
    const [key, word] = [['host', 'port', 'keyFile', 'host'][n % 4], system.word()];
    typed.servers = { ...typed.servers, [serverName(n)]: { ...typed.servers?.[serverName(n)], [key]: word } };
    system.edit(['servers', serverName(n), key], word, [word]);
  },
  // Of a type that the schema knows or not, and with a key that it does not.
  item(typed, system, n) {
    const [item, color] = [{ ...note(system), type: n % 2 ? 'note' : 'board' }, system.word()];
    typed.items = [...(n % 2 ? [item] : []), ...(typed.items ?? [])];
    system.edit(['items', 0], { ...item, color }, [item.name, color], true);
  },
  unknownKey(_typed, system, n) {
    const word = system.word();
    system.edit(n % 2 ? [word] : ['editor', word], 1, [word]);
  },
  comment(_typed, system) {
    const word = system.word();
    system.type(system.text.replace('{', `{ // ${word}\n`), word);
  },
};

const always = () => true;
const canEdit = (expected) => expected.hasFile && !expected.isBroken;
const choice = fc.nat(59);

const write = fc
  .tuple(fc.constantFrom(...Object.keys(WRITES)), fc.nat(2), choice, fc.boolean())
  .map(([name, who, n, saves]) => {
    async function run(expected, system) {
      const result = WRITES[name]([system.main, ...system.pages][who], expected, system, n);
      if (result) expect(await system.settle(result)).toEqual(['accepted']);
    }
    return step(`${name}(${n}) from ${who ? `page ${who}` : 'main'}`, always, run, saves);
  });

const race = fc.boolean().map((saves) => {
  async function run(expected, system) {
    const { values } = expected;
    const added = [note(system), note(system), note(system)];
    values.size = expected.shown.editor.size + 3_000_000;
    values.items = [...(values.items ?? []), ...added];
    const writes = [...system.pages, system.main].flatMap((store, index) => [
      store.update('editor.size', (size) => size + 1_000_000),
      store.update('items', (items) => [...items, added[index]]),
    ]);
    expect(new Set(await system.settle(...writes.filter(Boolean)))).toEqual(new Set(['accepted']));
    expected.acceptOrder(system.main.get('items'));
  }
  return step('main and both pages update at once', always, run, saves);
});

const handEdit = fc.tuple(fc.constantFrom(...Object.keys(HAND_EDITS)), choice, fc.boolean()).map(([name, n, saves]) => {
  function run(expected, system) {
    const typed = structuredClone(expected.saved);
    const meets = JSON.stringify(typed.items) !== JSON.stringify(expected.values.items);
    HAND_EDITS[name](typed, system, n);
    expected.didType(typed);
    system.notice(50);
    if (meets) expected.acceptOrder(system.main.get('items'));
    if (meets && expected.saved !== typed) expected.didSave(true);
  }
  return step(`${name}(${n}) by hand`, canEdit, run, saves);
});

const JUNK = '\n]] ';
const breakFile = step('the file is broken', canEdit, (expected, system) => {
  const word = system.word();
  expected.isBroken = true;
  system.type(system.text + JUNK + word, word);
  system.notice(250);
});

const fixFile = step(
  'the file is fixed',
  (expected) => expected.isBroken,
  (expected, system) => {
    expected.isBroken = false;
    system.type(system.text.split(JUNK)[0]);
    system.notice(50);
  },
);

const toggleDisk = step('the disk fails, or recovers', always, async (expected, system) => {
  if (expected.isDiskFailing) await system.flush();
  system.isDiskFailing = expected.isDiskFailing = !expected.isDiskFailing;
});

const restart = fc.tuple(fc.nat(2), fc.boolean()).map(([release, hasExtra]) =>
  step(`restart as release ${release}, ${hasExtra ? 'with' : 'without'} the extra keys`, always, (expected, system) => {
    system.isDiskFailing = expected.isDiskFailing = expected.isBroken = false;
    system.quit();
    const carries = expected.sides.some((side, at) => side.split && at <= release);
    expected.start(release, hasExtra, system.writtenAt);
    system.start();
    if (carries) expected.acceptOrder(system.main.get('items'));
    expected.didSave(system.text !== undefined);
  }),
);

export const steps = [
  write,
  write,
  write,
  race,
  handEdit,
  handEdit,
  restart,
  fc.constantFrom(breakFile, fixFile, toggleDisk),
];
