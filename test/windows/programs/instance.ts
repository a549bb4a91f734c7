// An instance of an app, which saves `count` entries of its own one by one, and one more by ending.
import { z } from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { openService } from '../../../src/main/service.ts';

const [file, name, count] = process.argv.slice(2);
const definition = defineSettings({ schema: z.object({ zoomBySite: z.record(z.string(), z.number()).default({}) }) });
const { settings } = openService(definition, file, { info() {}, warn() {}, error: console.error });

console.log('open');
await new Promise((resolve) => process.stdin.once('data', resolve));
for (let number = 0; number < Number(count); number++) {
  settings.set(['zoomBySite', `${name}${number}`], number);
  // The other instance's reading can hold the file. The change then goes with the next save.
  await settings.flush().catch(() => {});
  await new Promise((resolve) => setTimeout(resolve, number % 3));
}
settings.set(['zoomBySite', `${name}-last`], 1);
process.exit();
