// Plays the same random app on the adapter and on the real electron-store, and compares all that the app can observe.
import fs from 'node:fs';
import path from 'node:path';
import Store8 from 'electron-store-8';
import Store12 from 'electron-store-12';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import Store from '../../../src/main/electron-store/index.ts';
import { scratchFolder } from '../../support/store.ts';
import { scenariosFor8, scenariosFor12, scenariosForBoth } from './scenarios.ts';

const seed = Number(process.env.SEED ?? 23);
// Each write waits for the disk, which takes several times as long on Windows.
const numRuns = Number(process.env.RUNS ?? (process.platform === 'win32' ? 25 : 100));
const logger = { info() {}, warn() {}, error() {} };

/** Version 8 shows its record of migrations among the values. The files are compared with it. */
function plain(value) {
  const withoutRecord = (key, part) => (key === '__internal__' && part?.migrations ? undefined : part);
  return value === undefined ? undefined : JSON.parse(JSON.stringify(value, withoutRecord));
}

function fresh(value) {
  return typeof value === 'object' && !Object.values(value ?? {}).includes(Symbol.iterator)
    ? structuredClone(value)
    : value;
}

function perform(store, [name, ...given], { note, subscriptions }) {
  const args = given.map(fresh);
  const listener = (newValue, oldValue) => {
    const [now, before] = [plain(newValue), plain(oldValue)];
    if (JSON.stringify(now) !== JSON.stringify(before)) note(name, args[0], now, before);
  };
  const scribble = (value) => {
    if (typeof value === 'object' && value !== null) value[0] = 'scribbled';
  };
  const special = {
    size: () => store.size - Number('__internal__' in store.store),
    store: () => store.store,
    iterate: () => Object.fromEntries(store),
    assign() {
      store.store = args[0];
    },
    getAndChange: () => scribble(store.get(args[0])),
    setAndChange: () => scribble(store.set(...args) ?? args[1]),
    onDidChange: () => void subscriptions.push(store.onDidChange(args[0], listener)),
    onDidAnyChange: () => void subscriptions.push(store.onDidAnyChange(listener)),
    unsubscribe: () => void subscriptions.pop()?.(),
  };
  try {
    note(name, String(given[0]), plain(special[name] ? special[name]() : store[name](...args)));
  } catch (error) {
    note(name, String(given[0]), error.name, error.message);
  }
}

/** The file as electron-store itself reads it, record included. Reading through it proves that an app can go back. */
function readBack(Real, file, { deserialize = JSON.parse, encryptionKey, encryptionAlgorithm }) {
  if (!fs.existsSync(file)) return 'no file';
  let text;
  const options = { cwd: path.dirname(file), name: path.basename(file), fileExtension: '' };
  const keepText = (read) => {
    text = read;
    return deserialize(read);
  };
  new Real({ ...options, encryptionKey, encryptionAlgorithm, deserialize: keepText });
  const data = deserialize(text);
  const isIndentedWithTabs = text === JSON.stringify(data, undefined, '\t');
  // Version 12 adds this to the record, and so does the adapter. Version 8 carries it along unread.
  if (Real === Store8) delete data.__internal__?.migrations.completedRanges;
  return { data, isIndentedWithTabs };
}

/** Returns all that the app observed. */
function play(Subject, Real, scenario, cwd, extra = {}) {
  const { options, file, migrations, releases } = scenario;
  const observed = [];
  const note = (...parts) => observed.push(parts);
  const {
    serialize,
    deserialize,
    encryptionKey,
    encryptionAlgorithm,
    name = 'config',
    fileExtension = 'json',
  } = options;
  const fileOptions = { cwd, name, fileExtension, serialize, deserialize, encryptionKey, encryptionAlgorithm };
  const filePath = path.join(cwd, fileExtension ? `${name}.${fileExtension}` : name);
  if (file) new Real(fileOptions).store = structuredClone(file);

  for (const { version, calls } of releases) {
    const app = { note, subscriptions: [] };
    const toStep = ([key, step]) => [
      key,
      (store) => {
        note('migration', key);
        for (const call of step.calls) if (!call[0].startsWith('onDid')) perform(store, call, app);
        if (step.failsIn === version) throw new Error('It failed.');
      },
    ];
    const common = { ...options, ...extra, cwd, projectVersion: version };
    const stores = [];
    try {
      const steps = migrations && { migrations: Object.fromEntries(migrations.map(toStep)) };
      const beforeEachMigration = (_store, context) => note('before', structuredClone(context));
      stores.push(new Subject({ ...common, ...steps, beforeEachMigration }));
      stores.push(new Subject(common));
      if (Real === Store12) stores[0].events.addEventListener('change', () => note('change'));
      let changes = 0;
      if (Real === Store8) stores[0].events.on('change', () => changes++);
      for (const [index, call] of calls) perform(stores[index], call, app);
      // Version 8 clears key by key.
      if (changes > 0 && !calls.some(([, [name]]) => name === 'clear')) note('change', changes);
      note('values', plain(stores[0].store), stores[0].path === filePath);
    } catch (error) {
      // Version 8 puts the error's name before its message.
      note('start failed', error.name, error.message.replace('Error: It failed.', 'It failed.'));
    }
    for (const store of stores) store._closeWatcher?.();
    const stored = readBack(Real, filePath, options);
    // After a failure, version 8 may record a range, with which it cannot start again. The adapter records a version.
    if (Real === Store8 && stores.length === 0) delete stored.data?.__internal__;
    note('file', stored);
    if (Real === Store12 && stores.length > 0 && fs.existsSync(filePath)) note('mode', fs.statSync(filePath).mode);
    if (Real === Store8 && stores.length === 0) break;
  }
  return observed;
}

function compare(Real, scenarios, extra = {}) {
  const folder = scratchFolder();
  const counts = {};
  const property = fc.property(scenarios, (scenario) => {
    const [ours, theirs] = ['ours-', 'theirs-'].map((prefix) => fs.mkdtempSync(path.join(folder, prefix)));
    const expected = play(Real, Real, scenario, theirs);
    expect(play(Store, Real, scenario, ours, { logger, ...extra })).toEqual(expected);
    for (const [kind] of expected) counts[kind] = (counts[kind] ?? 0) + 1;
  });
  fc.assert(property, { seed, numRuns });
  // Guards against generators that only ever reach an early error.
  for (const kind of ['set', 'get', 'delete', 'reset', 'change', 'migration', 'start failed', 'values'])
    expect(counts[kind], kind).toBeGreaterThan(numRuns / 50);
}

test('results, errors, events and files are those of electron-store 12', () => {
  compare(Store12, scenariosFor12());
});

test('with `compatibility: 8` they are those of electron-store 8', () => {
  compare(Store8, scenariosFor8(), { compatibility: 8 });
});

test('without that option they are those of electron-store 8 wherever 12 agrees with it', () => {
  compare(Store8, scenariosForBoth());
});
