import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from './support/app.ts';

const RELEASES = path.resolve('test/releases');
const MAIN = `
import('./program.js')
  .then(({ run }) => run(process.env.TEST_USER_DATA))
  .then(() => console.log('Every check passed.'), (error) => console.error(error))
  .finally(() => electron.app.exit());`;

for (const release of fs.readdirSync(RELEASES).filter((name) => !name.includes('.'))) {
  test(`the app that was written against ${release} still runs`, ({ createApp }) => {
    const folder = path.join(RELEASES, release);
    const files = Object.fromEntries(
      fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name))]),
    );
    const app = createApp({ main: MAIN, page: "import './page.ts';", files });
    const bundle = (from, to, options) =>
      buildSync({ absWorkingDir: app.folder, entryPoints: [from], outfile: to, bundle: true, ...options });
    const forNode = { platform: 'node', format: 'esm', packages: 'external' };
    bundle('main.ts', 'program.js', forNode);
    bundle('preload.ts', 'preload.cjs', { format: 'cjs', external: ['electron'] });
    if (files['worker.ts']) bundle('worker.ts', 'worker.js', forNode);

    const { stdout, stderr } = app.runToEnd({ args: ['--password-store=basic'] });
    expect(stdout, stderr).toContain('Every check passed.');
  });
}
