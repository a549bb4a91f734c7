// Prints the figures as Markdown tables, one column for each size, and holds each against its target.
import os from 'node:os';
import { pageSize, RENDERER_BUDGET } from './page-size.mjs';

const PEERS = ['electron-store', 'electron-store, cache', 'electron-conf', 'electron-settings'];

const round = (number, digits = 3) => number.toLocaleString('en', { maximumSignificantDigits: digits });
const time = (micros) => (micros < 1000 ? `${round(micros)} µs` : `${round(micros / 1000)} ms`);
const memory = (bytes) => `${round(bytes / 1000)} kB`;
const judged = (text, holds) => (holds ? text : `**${text}, missed**`);
const atMost = (ratio, limit) => judged(`${round(ratio)}×`, ratio <= limit);
const atLeast = (ratio, limit) => judged(`${round(ratio)}×`, ratio >= limit);
const bestPeer = (times) => Math.min(...PEERS.map((peer) => times[peer]));
const untilFirstGet = ({ importing, schema, opening }) => importing.time + (schema?.time ?? 0) + (opening?.time ?? 0);

const tablesOf = (runs) => (title, rows) => {
  const line = (cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log();
  line([title, ...runs.map(({ size }) => size.toLocaleString('en'))]);
  line(['---', ...runs.map(() => '--:')]);
  for (const [label, cell] of Object.entries(rows)) line([label, ...runs.map(cell)]);
};

export function report(runs) {
  const [smallest] = runs;
  const table = tablesOf(runs);
  const timesOf = (work, names) => Object.fromEntries(names.map((name) => [name, (run) => time(run[work][name])]));

  console.log(
    `\nElectron ${smallest.electron}, ${os.type()} ${os.arch()}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`,
  );
  table('`get` in a page', {
    ...timesOf('pageGet', ['ours', ...PEERS]),
    'Faster than the best peer (target: 1,000×)': ({ pageGet }) => atLeast(bestPeer(pageGet) / pageGet.ours, 1000),
  });
  table('`get` in main', {
    ...timesOf('mainGet', ['ours', ...PEERS]),
    'Faster than the best peer (target: 1×)': ({ mainGet }) => atLeast(bestPeer(mainGet) / mainGet.ours, 1),
  });
  table('`set` in main', {
    'ours, accepted': ({ mainSet }) => time(mainSet.ours),
    'ours, on disk (`set` and `flush`)': ({ onDisk }) => time(onDisk.ours),
    'ours, on disk, in a file with comments': ({ onDisk }) => time(onDisk.commented),
    ...timesOf('onDisk', PEERS),
    'Accepted: faster than the best peer (target: 100×)': ({ mainSet, onDisk }) =>
      atLeast(bestPeer(onDisk) / mainSet.ours, 100),
    'Accepted: against the smallest size (at most 3×)': ({ mainSet }) =>
      atMost(mainSet.ours / smallest.mainSet.ours, 3),
    'On disk: against electron-store (at most 1.2× at 200, 1× at 20,000)': ({ size, onDisk }) =>
      atMost(onDisk.ours / onDisk['electron-store'], size <= 200 ? 1.2 : size < 20_000 ? Infinity : 1),
    'Longest stall in 50 saves': ({ stall }) => time(stall.ours),
    'The same, in a file with comments': ({ stall }) => time(stall.commented),
  });
  table('Awaited `set` from a page', {
    ...timesOf('pageSet', ['ours', ...PEERS]),
    'an empty `invoke`': ({ pageSet }) => time(pageSet.empty),
    'Against the empty `invoke` (at most 1.5×)': ({ pageSet }) => atMost(pageSet.ours / pageSet.empty, 1.5),
  });
  table('A change seen in another window', {
    'of 2 windows': ({ seenIn2 }) => time(seenIn2.ours),
    'the last of 10 windows': ({ seenIn10 }) => time(seenIn10.ours),
    '2 windows, against an empty `invoke` (at most 2×)': ({ seenIn2 }) => atMost(seenIn2.ours / seenIn2.empty, 2),
    '10 windows, against an empty `invoke`': ({ seenIn10 }) => `${round(seenIn10.ours / seenIn10.empty)}×`,
  });
  table('100,000 sets from a page', {
    'Until all are answered': ({ burst }) => time(burst.took),
    "Main's longest stall": ({ burst }) => time(burst.stall),
    'Saves in the busiest second (at most 5)': ({ burst }) => judged(burst.busiestSecond, burst.busiestSecond <= 5),
    "Main's heap afterwards, against before": ({ burst }) => memory(burst.growth.main),
    "The page's heap afterwards, against before": ({ burst }) => memory(burst.growth.page),
  });
  table('The panel', {
    'From a blank page to its rows (at most 500 ms at 2,000)': ({ size, panel }) =>
      judged(time(panel.medianMs * 1000), size > 2000 || panel.medianMs <= 500),
  });

  const bytes = (...args) => pageSize(...args).bytes;
  console.log('\n| Page code, minified and gzipped | Bytes |\n| --- | --: |');
  console.log(
    `| \`/renderer\` (at most ${round(RENDERER_BUDGET)}) | ${judged(round(bytes('renderer'), 9), bytes('renderer') <= RENDERER_BUDGET)} |`,
  );
  console.log(`| \`connectSettings\` alone | ${round(bytes('renderer', '{ connectSettings }'), 9)} |`);
  console.log(`| \`/panel\` | ${round(bytes('panel'), 9)} |`);
}

export function reportOpening(runs) {
  const table = tablesOf(runs);
  const start = (name) => (run) => time(untilFirstGet(run[name]));
  const stepOf = (name, step) => (run) => time(run[name][step].time);
  const ratio = (run, ours, store) => untilFirstGet(run[ours]) / untilFirstGet(run[store]);
  table('Import, open and `get`', {
    'electron-store': start('store'),
    ours: start('ours'),
    'Against electron-store (at most 1× at 20)': (run) =>
      run.size === 20 ? atMost(ratio(run, 'ours', 'store'), 1) : `${round(ratio(run, 'ours', 'store'))}×`,
    'ours, by `require`': start('oursRequired'),
    'Bundled: electron-store': start('storeBundled'),
    'Bundled: ours': start('oursBundled'),
    'Bundled: against electron-store': (run) => `${round(ratio(run, 'oursBundled', 'storeBundled'))}×`,
  });
  table('Where our start goes', {
    'Importing zod alone': start('zod'),
    'Importing ours, zod included': stepOf('ours', 'importing'),
    'zod building the schema': stepOf('ours', 'schema'),
    '`defineSettings`, `createSettings` and `get`': stepOf('ours', 'opening'),
    'Size of the file': ({ fileBytes }) => memory(fileBytes),
    "Heap of zod's schema": ({ ours }) => memory(ours.schema.heap),
    'Heap of the open store': ({ ours }) => memory(ours.opening.heap),
  });
  table("A launch's first save", {
    'ours, which loads electron-store': stepOf('ours', 'firstSave'),
    'ours, bundled': stepOf('oursBundled', 'firstSave'),
    'ours, the second save': stepOf('ours', 'secondSave'),
    'electron-store': stepOf('store', 'firstSave'),
  });
}

export function reportScaling(cases) {
  console.log('\n| Heavy work | A tenth | Full size | Growth (10× is in step) | Against the floor | Peak memory |');
  console.log('| --- | --: | --: | --: | --: | --: |');
  for (const { label, limit, tenth, full } of cases) {
    const against = limit ? `${atMost(full.time / full.floor, limit)} (target: ${limit}×)` : '';
    const peak = full.peak ? `${round(full.peak / 1e6)} MB` : '';
    console.log(
      `| ${[label, time(tenth.time), time(full.time), `${round(full.time / tenth.time)}×`, against, peak].join(' | ')} |`,
    );
  }
}
