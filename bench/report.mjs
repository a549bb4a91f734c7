// Prints the figures as the Markdown tables of docs/performance.md. Most have a column for each number of settings.
import { pageSize } from './page-size.mjs';

const PEERS = ['electron-store', 'electron-store with `cache`', 'electron-conf', 'electron-settings'];

const round = (number) => number.toLocaleString('en', { maximumSignificantDigits: 3 });
const time = (micros) => (micros < 1000 ? `${round(micros)} µs` : `${round(micros / 1000)} ms`);
const kilobytes = (bytes) => `${round(bytes / 1000)} kB`;
const ratio = (one, other) =>
  `${(one / other).toLocaleString('en', { maximumSignificantDigits: one > other ? 3 : 2 })}×`;

function printTable(head, rows) {
  const rule = head.map((_, index) => (index === 0 ? '---' : '--:'));
  console.log(`\n${[head, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

/** `rows` has, under each label, the function that makes its cell from one size's figures. */
function printBySize(title, runs, rows) {
  const head = [title, ...runs.map(({ size }) => size.toLocaleString('en'))];
  printTable(
    head,
    Object.entries(rows).map(([label, cell]) => [label, ...runs.map(cell)]),
  );
}

export function reportStart(runs) {
  const total = ({ importing, building, opening }) => importing.time + building.time + opening.time;
  const start = (name) => (run) => time(total(run[name]));
  const step = (name, which) => (run) => time(run[name][which].time);
  printBySize('Import, open and `get`', runs, {
    'This library': start('ours'),
    'This library, by `require`': start('oursRequired'),
    'electron-store with a schema': start('store'),
    'electron-store with no schema': start('plainStore'),
    'This library against electron-store with a schema': (run) => ratio(total(run.ours), total(run.store)),
  });
  printBySize('The same, bundled', runs, {
    'This library': start('oursBundled'),
    'electron-store with a schema': start('storeBundled'),
    'electron-store with no schema': start('plainStoreBundled'),
    'This library against electron-store with a schema': (run) =>
      ratio(total(run.oursBundled), total(run.storeBundled)),
  });
  printBySize('The parts of an unbundled start', runs, {
    'Importing zod and this library': step('ours', 'importing'),
    'zod building the schema': step('ours', 'building'),
    '`defineSettings`, `createSettings` and `get`': step('ours', 'opening'),
    'Size of the file': ({ fileBytes }) => kilobytes(fileBytes),
    "Heap of zod's schema": ({ ours }) => kilobytes(ours.building.heap),
    'Heap of the open settings': ({ ours }) => kilobytes(ours.opening.heap),
  });
  printBySize("A launch's first save", runs, {
    'This library': step('ours', 'firstSave'),
    'This library, bundled': step('oursBundled', 'firstSave'),
    'This library, the second save': step('ours', 'secondSave'),
    'electron-store with a schema': step('store', 'firstSave'),
  });
}

export function reportWindow(runs) {
  printBySize('A new window', runs, {
    '`connectSettings` and `get`': ({ connect }) => time(connect.median),
    "The same, in a launch's first window": ({ connect }) => time(connect.first),
    "From a blank page to the panel's rows": ({ panel }) => time(panel.median),
  });
  printTable(
    ['Page code', 'Minified and gzipped'],
    [
      ['`connectSettings` alone', kilobytes(pageSize('renderer', '{ connectSettings }').bytes)],
      ['All of `/renderer`', kilobytes(pageSize('renderer').bytes)],
      ['`/panel`', kilobytes(pageSize('panel').bytes)],
    ],
  );
}

export function reportCalls(runs) {
  const cell = (work, name) => (run) => time(run[work][name]);
  const peers = (work) => Object.fromEntries(PEERS.map((name) => [name, cell(work, name)]));
  printBySize('`get` in a page', runs, { 'This library': cell('pageGet', 'ours'), ...peers('pageGet') });
  printBySize('`get` in main', runs, { 'This library': cell('mainGet', 'ours'), ...peers('mainGet') });
  printBySize('`set` in main', runs, {
    'This library, accepted': cell('mainSet', 'ours'),
    'This library, on disk (`set` and `flush`)': cell('onDisk', 'ours'),
    'The same, in a file with comments': cell('onDisk', 'commented'),
    'This library, the longest of 50 saves': cell('stall', 'ours'),
    ...peers('onDisk'),
  });
  printBySize('`/electron-store`', runs, {
    '`get`': cell('mainGet', 'adapter'),
    '`get`, against electron-store': ({ mainGet }) => ratio(mainGet.adapter, mainGet['electron-store']),
    '`set`, on disk': cell('onDisk', 'adapter'),
    '`set`, against electron-store': ({ onDisk }) => ratio(onDisk.adapter, onDisk['electron-store']),
  });
  printBySize('Awaited `set` from a page', runs, {
    'This library': cell('pageSet', 'ours'),
    ...peers('pageSet'),
    'An empty `invoke`': cell('pageSet', 'empty'),
  });
  printBySize('A change seen in another window', runs, {
    'With 2 windows': cell('seenIn2', 'ours'),
    'In the last of 10 windows': cell('seenIn10', 'ours'),
  });
  printBySize('100,000 sets from a page', runs, {
    'Until all are answered': cell('burst', 'took'),
    "Main's longest stall": cell('burst', 'stall'),
    'Saves in the busiest second': ({ burst }) => burst.busiestSecond,
    "Growth of main's heap": ({ burst }) => kilobytes(burst.growth.main),
    "Growth of the page's heap": ({ burst }) => kilobytes(burst.growth.page),
  });
}

export function reportScaling(cases) {
  const rows = cases.map(({ label, tenth, full }) => [
    label,
    time(tenth.time),
    time(full.time),
    `${(full.time / tenth.time).toFixed(1)}×`,
    full.parse ? time(full.parse) : '',
    full.peak ? `${round(full.peak / 1e6)} MB` : '',
  ]);
  printTable(['Heavy work', 'A tenth', 'Full size', 'Growth', '`JSON.parse` alone', 'Peak memory'], rows);
}
