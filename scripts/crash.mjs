// npm run test:crash -- [kills] [seed] [--snap]
import { onVirtualDisplay } from './lib/display.mjs';
import { script } from './lib/run.mjs';
import { setUp } from './lib/set-up.mjs';
import { debianPackages } from './lib/system-packages.mjs';

const args = process.argv.slice(2);
const snap = args.includes('--snap');
const [kills = 1000, seed = Date.now() % 1_000_000] = args.filter((arg) => arg !== '--snap').map(Number);

await script(async () => {
  if (!(kills > 0) || !Number.isInteger(kills + seed))
    throw new Error('Usage: npm run test:crash -- [kills] [seed] [--snap]');
  await setUp(debianPackages.virtualDisplay);
  const { killWriters } = await import('../test/crash/kill-writers.mjs');
  console.log(`Killing a writing Electron app ${kills} times, with seed ${seed}${snap ? ' and SNAP set' : ''}.`);
  const onProgress = (totals) => totals.kills % 100 === 0 && console.log(`  ${totals.kills}`);
  const { duringSave, acknowledged } = await onVirtualDisplay(() => killWriters({ kills, seed, snap, onProgress }));
  console.log(
    `Nothing was lost. ${duringSave} kills came in the middle of a save; ${acknowledged} batches were written.`,
  );
});
