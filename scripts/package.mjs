// npm run package                  the demo for this system, into release/
// npm run package -- <arguments>   go to electron-builder, such as --dir or --win
import { packageApp } from './lib/package-app.mjs';
import { script } from './lib/run.mjs';
import { setUp } from './lib/set-up.mjs';

await script(async () => {
  await setUp();
  // This needs the dependencies that set-up installs.
  const { buildDemo } = await import('./lib/demo.mjs');
  buildDemo();
  packageApp(process.argv.slice(2));
});
