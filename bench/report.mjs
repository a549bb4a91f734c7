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
const total = (steps) => Object.values(steps).reduce((sum, step) => sum + step.time, 0);

export function report(runs) {
  const [smallest] = runs;
  const table = (title, rows) => {
    const line = (cells) => console.log(`| ${cells.join(' | ')} |`);
    console.log();
    line([title, ...runs.map(({ size }) => size.toLocaleString('en'))]);
    line(['---', ...runs.map(() => '--:')]);
    for (const [label, cell] of Object.entries(rows)) line([label, ...runs.map(cell)]);
  };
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
    'On disk: against electron-store (at most 2×)': ({ onDisk }) => atMost(onDisk.ours / onDisk['electron-store'], 2),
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
  const againstFloor =
    (ours, floor) =>
    ({ size, opening }) => {
      const ratio = total(opening[ours]) / total(opening[floor]);
      return size === 200 && ours === 'ours' ? atMost(ratio, 1.2) : `${round(ratio)}×`;
    };
  table('A cold start', {
    'Floor: importing zod, electron-store and electron-log': ({ opening }) => time(total(opening.floor)),
    'Importing ours, those included': ({ opening }) => time(opening.ours.importing.time),
    'zod building the schema': ({ opening }) => time(opening.ours.schema.time),
    '`defineSettings` and `createSettings`': ({ opening }) => time(opening.ours.opening.time),
    'All three, against the floor (at most 1.2× at 200)': againstFloor('ours', 'floor'),
    'Bundled: the floor': ({ opening }) => time(total(opening.floorBundled)),
    'Bundled: all three': ({ opening }) => time(total(opening.oursBundled)),
    'Bundled: against the floor': againstFloor('oursBundled', 'floorBundled'),
    'Size of the file': ({ opening }) => memory(opening.fileBytes),
    "Heap of zod's schema": ({ opening }) => memory(opening.ours.schema.heap),
    'Heap of the open store': ({ opening }) => memory(opening.ours.opening.heap),
  });

  const bytes = (...args) => pageSize(...args).bytes;
  console.log('\n| Page code, minified and gzipped | Bytes |\n| --- | --: |');
  console.log(
    `| \`/renderer\` (at most ${round(RENDERER_BUDGET)}) | ${judged(round(bytes('renderer'), 9), bytes('renderer') <= RENDERER_BUDGET)} |`,
  );
  console.log(`| \`connectSettings\` alone | ${round(bytes('renderer', '{ connectSettings }'), 9)} |`);
  console.log(`| \`/panel\` | ${round(bytes('panel'), 9)} |`);
}
