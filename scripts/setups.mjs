// npm run test:setups -- [filter]     The packed package, installed from npm's templates and beside its lowest peers
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { npm, runTool, script } from './lib/run.mjs';
import { setUp } from './lib/set-up.mjs';
import { debianPackages } from './lib/system-packages.mjs';

await script(async () => {
  await setUp([...debianPackages.virtualDisplay, ...debianPackages.setups]);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-pack-'));
  try {
    npm(['pack', '--ignore-scripts', '--pack-destination', folder], { stdio: 'pipe' });
    process.env.SETTINGS_TARBALL = path.join(folder, fs.readdirSync(folder)[0]);
    const args = ['test', '--config', 'test/setups', ...process.argv.slice(2)];
    runTool('@playwright/test', 'playwright', args);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
});
