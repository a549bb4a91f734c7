// npm test                      everything
// npm test -- unit [filter]     Vitest only
// npm test -- e2e [filter]      Playwright on real Electron only
import { onVirtualDisplay } from './lib/display.mjs';
import { runTool, script } from './lib/run.mjs';
import { setUp } from './lib/set-up.mjs';
import { debianPackages } from './lib/system-packages.mjs';

const [only, ...filters] = process.argv.slice(2);

await script(async () => {
  if (only && only !== 'unit' && only !== 'e2e') throw new Error('Usage: npm test -- [unit | e2e] [filter]');
  await setUp(Object.values(debianPackages).flat());
  if (only !== 'e2e') runTool('vitest', 'vitest', ['run', ...filters]);
  if (only !== 'unit') await onVirtualDisplay(() => runTool('@playwright/test', 'playwright', ['test', ...filters]));
});
