// A dialog with Save and Cancel, drawn with a real component library from the schema alone.
import fs from 'node:fs';
import { transformSync } from 'esbuild';
import { expect, test } from './support/app.ts';
import { expectInMain, expectNoComplaints, RECORD_COMPLAINTS } from './support/watched-page.ts';

const read = (name) => fs.readFileSync(new URL(`mui-preferences/${name}`, import.meta.url), 'utf8');

const MAIN = `
import { createSettings } from 'electron-settings-service/main';
import { definition } from './definition.js';
globalThis.settings = createSettings(definition, { logger, policyFile: process.env.TEST_USER_DATA + '/policy.json' });
globalThis.batches = [];
settings.subscribe((changes) => batches.push(changes.map(({ path }) => path).sort()));
`;

const FILES = {
  'definition.js': transformSync(read('definition.ts'), { loader: 'ts' }).code,
  'preferences.tsx': read('preferences.tsx'),
  'app.tsx': read('page.tsx'),
  // Emotion writes its styles into the document.
  'index.html': `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Notes</title>
    <meta http-equiv="Content-Security-Policy" content="default-src 'self'; style-src 'unsafe-inline'">
    </head><body><script type="module" src="page.js"></script></body></html>`,
};

const PAGE = `import { settings } from './app.tsx'; ${RECORD_COMPLAINTS} globalThis.settings = settings;`;

test('a MUI dialog stages, checks, saves and cancels', async ({ createApp }, testInfo) => {
  const app = createApp({ main: MAIN, page: PAGE, files: FILES, bundle: { jsx: 'automatic' } });
  fs.writeFileSync(app.dataFile('policy.json'), '{}');
  fs.writeFileSync(app.dataFile(), JSON.stringify({ appearance: { sidebarWidth: 35 } }));
  const electron = await app.launch();
  const page = await electron.open({ width: 760, height: 1000 });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const size = page.getByRole('spinbutton', { name: 'Font size' });
  const name = page.getByRole('textbox', { name: 'Device name' });
  const proxy = page.getByRole('textbox', { name: 'Proxy URL' });
  const theme = page.getByRole('combobox', { name: 'Theme' });

  await test.step('draws titles, limits and choices from the schema', async () => {
    await button('Preferences…').click();
    await expect(page.getByRole('heading', { level: 3 })).toHaveText(['Appearance', 'Syncing', 'Privacy']);
    await expect(theme).toHaveText('Same as the system');
    await expect(size).toHaveAttribute('max', '72');
    await expect(page.getByRole('slider', { name: 'Sidebar width: 35%' })).toHaveAttribute('min', '10');
    await expect(name).toHaveAccessibleDescription('Shown on your other devices.');
    await expect(proxy).toHaveCount(0);
    await expect(button('Save')).toBeDisabled();
  });

  await test.step('Cancel saves nothing, not even text that is still being typed', async () => {
    await size.fill('20');
    await name.fill('Desktop');
    await page.keyboard.press('Escape');
    await button('Preferences…').click();
    await size.fill('22');
    await button('Cancel').click();
    await button('Preferences…').click();
    await expect(size).toHaveValue('14');
    await expect(name).toHaveValue('Laptop');
    expect(await electron.evaluate(() => batches)).toEqual([]);
  });

  await test.step('notices a lock at the present value', async () => {
    fs.writeFileSync(app.dataFile('policy.json'), JSON.stringify({ privacy: { usageReports: false } }));
    await expect(page.getByLabel('Send usage reports', { exact: true })).toBeDisabled();
  });

  await test.step('marks each bad field, and Save then writes nothing', async () => {
    await theme.click();
    await page.getByRole('option', { name: 'Dark' }).click();
    await size.fill('3');
    await page.getByLabel('Use proxy', { exact: true }).check();
    await expect(proxy).toHaveAccessibleDescription('Name the proxy.');
    await expect(size).toHaveAccessibleDescription('Enter 8 or more.');
    await page.screenshot({ path: testInfo.outputPath('dialog.png'), animations: 'disabled' });
    await name.fill('x');
    await button('Save').click();
    await expect(name).toHaveAccessibleDescription('Enter at least 3 characters.');
    await expect(page.getByRole('alert')).toContainText('Not saved.');
    expect(await electron.evaluate(() => batches)).toEqual([]);
  });

  await test.step('follows a change from elsewhere, and Save leaves it alone', async () => {
    await electron.evaluate(() => settings.set('appearance.wrapLines', false));
    await expect(page.getByLabel('Wrap lines', { exact: true })).not.toBeChecked();
    await size.fill('18');
    await name.fill('Desktop ');
    await button('Reset Sidebar width').click();
    await page.getByRole('combobox', { name: 'Content' }).click();
    await page.getByRole('option', { name: 'Tags' }).click();
    await proxy.fill('https://proxy.example/');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toBeHidden();

    await expectInMain(electron, 'appearance', { theme: 'dark', fontSize: 18, sidebarWidth: 20, wrapLines: false });
    await electron.evaluate(() => settings.flush());
    expect(app.stored().appearance).toEqual({ theme: 'dark', fontSize: 18, wrapLines: false });
    expect(app.stored().sync).toEqual({
      deviceName: 'Desktop',
      content: ['notes', 'tags'],
      useProxy: true,
      proxyUrl: 'https://proxy.example/',
    });
    expect((await electron.evaluate(() => batches)).map((paths) => paths.length)).toEqual([1, 7]);
  });
  await expectNoComplaints(page);
});
