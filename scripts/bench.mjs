// npm run bench -- [calls | opening | scaling] [size …]
import { onVirtualDisplay } from './lib/display.mjs';
import { script } from './lib/run.mjs';
import { setUp } from './lib/set-up.mjs';
import { debianPackages } from './lib/system-packages.mjs';

const args = process.argv.slice(2);
const only = ['calls', 'opening', 'scaling'].includes(args[0]) ? args.shift() : undefined;
const wanted = (part) => !only || only === part;
const sizes = args.length > 0 ? args.map(Number) : [20, 200, 2000, 20_000];

await script(async () => {
  if (!sizes.every((size) => size > 0 && size % 20 === 0)) {
    throw new Error('Usage: npm run bench -- [calls | opening | scaling] [size …], each a multiple of 20');
  }
  await setUp(debianPackages.virtualDisplay);
  const { measure, measureOpening, runApp } = await import('../bench/measure.mjs');
  const { measureScaling } = await import('../bench/scaling-cases.mjs');
  const { report, reportOpening, reportScaling } = await import('../bench/report.mjs');
  const aloud = (work) => (size) => {
    console.log(`Measuring at ${size} settings.`);
    return work(size);
  };
  // The calls use a path in the fourth group.
  const callSizes = sizes.filter((size) => size >= 100);
  await onVirtualDisplay(() => {
    if (wanted('calls') && callSizes.length > 0) report(callSizes.map(aloud(measure)));
    if (wanted('opening')) reportOpening(sizes.map(aloud(measureOpening)));
    if (wanted('scaling')) reportScaling(measureScaling(runApp));
  });
});
