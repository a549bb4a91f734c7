// npm start                  the demo, or its driven trip when there is no display
// npm start -- --trip        the driven trip, display or not
// npm start -- <arguments>   go to the demo, such as --settings-dir <folder>
import { hasDisplay, onVirtualDisplay } from './lib/display.mjs';
import { electronBinary, rootFlags } from './lib/electron.mjs';
import { run, script } from './lib/run.mjs';
import { setUp } from './lib/set-up.mjs';
import { debianPackages } from './lib/system-packages.mjs';

const args = process.argv.slice(2).filter((arg) => arg !== '--trip');
const driven = !hasDisplay || process.argv.includes('--trip');
// npm runs scripts in the project's root, but a relative path means the folder that it was typed in.
const cwd = process.env.INIT_CWD ?? process.cwd();

await script(async () => {
  if (!hasDisplay) console.log('There is no display, so the demo will be driven on a virtual one.');
  await setUp(driven ? debianPackages.virtualDisplay : []);
  // These need the dependencies that set-up installs.
  const { buildDemo } = await import('./lib/demo.mjs');
  const folder = buildDemo();
  if (!driven) return run(electronBinary(), [...rootFlags, folder, ...args], { cwd });

  const { takeTrip } = await import('./lib/trip.mjs');
  await onVirtualDisplay(() => takeTrip({ folder, args, cwd }));
});
