// npm run bench -- [size …]
import { onVirtualDisplay } from './lib/display.mjs';
import { script } from './lib/run.mjs';
import { setUp } from './lib/set-up.mjs';
import { debianPackages } from './lib/system-packages.mjs';

const given = process.argv.slice(2).map(Number);
const sizes = given.length > 0 ? given : [200, 2000, 20_000];

await script(async () => {
  if (!sizes.every((size) => size >= 100 && size % 20 === 0)) {
    throw new Error('Usage: npm run bench -- [size …], each a multiple of 20 from 100 up');
  }
  await setUp(debianPackages.virtualDisplay);
  const { measure } = await import('../bench/measure.mjs');
  const { report } = await import('../bench/report.mjs');
  const measureAloud = (size) => {
    console.log(`Measuring at ${size} settings.`);
    return measure(size);
  };
  report(await onVirtualDisplay(() => sizes.map(measureAloud)));
});
