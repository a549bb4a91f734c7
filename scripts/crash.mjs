// npm run test:crash -- [kills] [seed]
import { onVirtualDisplay } from './lib/display.mjs';
import { script } from './lib/run.mjs';
import { setUp } from './lib/set-up.mjs';
import { debianPackages } from './lib/system-packages.mjs';

const [kills = 1000, seed = Date.now() % 1_000_000] = process.argv.slice(2).map(Number);

await script(async () => {
  if (!(kills > 0) || !Number.isInteger(kills + seed)) throw new Error('Usage: npm run test:crash -- [kills] [seed]');
  await setUp(debianPackages.virtualDisplay);
  const { killWriters } = await import('../test/crash/kill-writers.mjs');
  console.log(`Killing a writing Electron app ${kills} times, with seed ${seed}.`);
  const onProgress = (totals) => totals.kills % 100 === 0 && console.log(`  ${totals.kills}`);
  const { duringSave, acknowledged } = await onVirtualDisplay(() => killWriters({ kills, seed, onProgress }));
  console.log(
    `Nothing was lost. ${duringSave} kills came in the middle of a save; ${acknowledged} batches were written.`,
  );
});
