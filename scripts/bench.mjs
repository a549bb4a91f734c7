// npm run bench -- [part] [size …]     Prints the tables of docs/performance.md
import os from 'node:os';
import { onVirtualDisplay } from './lib/display.mjs';
import { script } from './lib/run.mjs';
import { setUp } from './lib/set-up.mjs';
import { debianPackages } from './lib/system-packages.mjs';

const PARTS = ['start', 'window', 'calls', 'scaling'];
const args = process.argv.slice(2);
const parts = PARTS.includes(args[0]) ? [args.shift()] : PARTS;
const sizes = args.length > 0 ? args.map(Number) : [200, 2000, 20_000];

await script(async () => {
  if (!sizes.every((size) => size > 0 && size % 20 === 0)) {
    throw new Error(`Usage: npm run bench -- [${PARTS.join(' | ')}] [size …], each size a multiple of 20`);
  }
  await setUp(debianPackages.virtualDisplay);
  // These need the dependencies that set-up installs.
  const { measureCalls, measureScaling, measureStart, measureWindow } = await import('../bench/measure.mjs');
  const { reportCalls, reportScaling, reportStart, reportWindow } = await import('../bench/report.mjs');
  const work = {
    start: () => reportStart((args.length > 0 ? sizes : [20, ...sizes]).map(measureStart)),
    window: () => reportWindow(sizes.map(measureWindow)),
    calls: () => reportCalls(sizes.map(measureCalls)),
    scaling: () => reportScaling(measureScaling()),
  };
  console.log(`${os.type()} ${os.arch()}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`);
  await onVirtualDisplay(() => {
    for (const part of parts) {
      console.error(`\nMeasuring: ${part}`);
      work[part]();
    }
  });
});
