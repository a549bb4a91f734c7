import fs from 'node:fs';
import { expect, test } from './support/app.ts';
import { FORMS, VUE_FLAGS } from './support/binding-pages.ts';
import { answered, expectInMain, expectNoComplaints, RECORD_COMPLAINTS } from './support/watched-page.ts';

const MAIN = `
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import { z } from 'zod';
const schema = z.object({
  editor: z.object({ fontSize: z.int().min(8).max(72).default(14) }),
  name: z.string().trim().min(3).default('Ada'),
  wrap: z.boolean().default(false),
  fixed: z.boolean().default(false),
  zoomBySite: z.record(z.string(), z.number()).default({ 'a.com': 1, 'b.com': 2 }),
  theme: z.enum(['light', 'dark']).default('light'),
  tabs: z.literal([2, 4]).default(2),
  channel: z.enum(['stable', 'beta']).default('stable'),
  tags: z.array(z.string()).default([]),
  notes: z.string().default(''),
  since: z.date().default(new Date('2026-01-02')),
  port: z.int().optional(),
  alarm: z.date().optional(),
  due: z.date().default(new Date('2026-01-02')),
  days: z.int().min(1).default(90),
  servers: z.array(z.object({ name: z.string() })).default([{ name: 'a' }, { name: 'b' }]),
  plugins: z.object({}),
});
const policyFile = process.env.TEST_USER_DATA + '/policy.json';
globalThis.settings = createSettings(defineSettings({ schema, extensible: ['plugins'] }), { logger, policyFile });
settings.extend('plugins.clock', defineSettings({ schema: z.object({ title: z.string().default('') }) }));
globalThis.heard = [];
for (const path of ['days', 'plugins.clock.title']) settings.subscribe(path, (value) => heard.push(value));
`;

const PAGE = `
import { connectSettings } from 'electron-settings-service/renderer';
import { start } from './form.jsx';
${RECORD_COMPLAINTS}
const connected = connectSettings();
globalThis.clock = connectSettings({ at: 'plugins.clock' });
globalThis.subscriptions = 0;
globalThis.settings = {
  ...connected,
  subscribe(...args) {
    const unsubscribe = connected.subscribe(...args);
    subscriptions++;
    return () => { subscriptions--; unsubscribe(); };
  },
};
globalThis.end = start(document.body.appendChild(document.createElement('div')));
`;

async function openTwice(createApp, files) {
  const app = createApp({ main: MAIN, page: PAGE, files, bundle: { jsx: 'automatic', define: VUE_FLAGS } });
  fs.writeFileSync(app.dataFile('policy.json'), JSON.stringify({ fixed: false, channel: 'stable' }));
  const electron = await app.launch({ env: { TZ: 'Asia/Tokyo' } });
  const other = await electron.open();
  return { electron, other, page: await electron.open() };
}

/** Types as a slow person does: main has answered each key before the next. */
async function typeSlowly(page, text) {
  for (const key of text) {
    await page.keyboard.type(key);
    await answered(page);
  }
}

for (const [binding, files] of Object.entries(FORMS)) {
  test(`${binding} binds a form in two windows`, async ({ createApp }) => {
    const { electron, page, other } = await openTwice(createApp, files);
    const [size, name, error] = ['#size', '#name', '#error'].map((selector) => page.locator(selector));

    await test.step('starts on the value, and follows another window', async () => {
      await expect(size).toHaveValue('14');
      await other.locator('#size').fill('20');
      await other.locator('#wrap').check();
      await expect(size).toHaveValue('20');
      await expect(page.locator('#wrap')).toBeChecked();
    });

    await test.step('keeps a half-typed value, with the reason', async () => {
      await size.selectText();
      await page.keyboard.press('Backspace');
      await answered(page);
      await expect(size).toHaveValue('');
      await typeSlowly(page, '1');
      await expect(size).toHaveValue('1');
      await expect(error).toContainText('>=8');
      await expect(other.locator('#size')).toHaveValue('20');
      await typeSlowly(page, '6');
      await expect(error).toBeEmpty();
      await expect(other.locator('#size')).toHaveValue('16');
    });

    await test.step('keeps refused text after the focus leaves, until another window sets the value', async () => {
      await typeSlowly(page, '0');
      await name.focus();
      await answered(page);
      await expect(size).toHaveValue('160');
      await other.locator('#size').fill('30');
      await expect(size).toHaveValue('30');
      await expect(error).toBeEmpty();
    });

    await test.step('loses no key and no caret, typing fast or slowly in the middle', async () => {
      await name.selectText();
      await page.keyboard.type('[]');
      await page.keyboard.press('ArrowLeft');
      await page.keyboard.type('the quick brown fox');
      await typeSlowly(page, ' ran');
      await expect(name).toHaveValue('[the quick brown fox ran]');
      expect(await name.evaluate((input) => input.selectionStart)).toBe(24);
    });

    await test.step('keeps a space that the schema trims, until the focus leaves', async () => {
      await name.selectText();
      await typeSlowly(page, 'Ada L ');
      await expect(name).toHaveValue('Ada L ');
      await expectInMain(electron, 'name', 'Ada L');
      await size.focus();
      await expect(name).toHaveValue('Ada L');
    });

    await test.step('takes back a click on a locked checkbox', async () => {
      await page.locator('#fixed').click();
      await answered(page);
      await expect(page.locator('#fixed')).not.toBeChecked();
    });

    await test.step("binds a list's item", async () => {
      await page.locator('#server').fill('first');
      await expect(other.locator('#server')).toHaveValue('first');
      await expectInMain(electron, 'servers', [{ name: 'first' }, { name: 'b' }]);
    });

    await checkCommitOnBlur(electron, page);
    if (binding === 'bindInput') await checkEveryControl(electron, page, other);
    else await checkFramework(electron, page, other);
    if (binding === 'react') await checkRenders(page, other);

    await test.step('lets go of the settings at its end', async () => {
      expect(await page.evaluate(() => subscriptions)).toBeGreaterThan(0);
      await page.evaluate(() => end());
      expect(await page.evaluate(() => subscriptions)).toBe(0);
      if (binding !== 'bindInput') return;
      await page.locator('#notes').fill('unbound');
      await answered(page);
      await expectInMain(electron, 'notes', 'one\ntwo');
    });
    await expectNoComplaints(page);
    await expectNoComplaints(other);

    await test.step("with commit: 'blur', saves as the window closes", async () => {
      await other.locator('#title').fill('last words');
      await other.evaluate(() => setTimeout(close));
      await expectInMain(electron, 'plugins.clock.title', 'last words');
    });
  });
}

async function checkCommitOnBlur(electron, page) {
  await test.step("with commit: 'blur', saves on Enter and blur alone, also in a plugin's part", async () => {
    const days = page.locator('#days');
    await days.selectText();
    await typeSlowly(page, '180\n');
    await days.selectText();
    await typeSlowly(page, '7');
    await page.keyboard.press('Escape');
    await expect(days).toHaveValue('180');
    await days.selectText();
    await typeSlowly(page, '3');
    await electron.evaluate(() => settings.set('days', 55));
    await answered(page);
    await typeSlowly(page, '6');
    await page.locator('#title').focus();

    const session = await page.context().newCDPSession(page);
    await session.send('Input.imeSetComposition', { text: 'にほ', selectionStart: 2, selectionEnd: 2 });
    await session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 229 });
    await session.send('Input.insertText', { text: '日本' });
    await typeSlowly(page, '\n');
    expect(await electron.evaluate(() => heard)).toEqual([180, 55, 36, '日本']);
  });
}

async function checkFramework(electron, page, other) {
  await test.step('rolls back a refused value that was not typed', async () => {
    await page.locator('#tiny').click();
    await expect(page.locator('#error')).toContainText('>=8');
    await expect(page.locator('#size')).toHaveValue('30');
  });
  await test.step('reverts refused text', async () => {
    await page.locator('#size').fill('2');
    await answered(page);
    await page.locator('#revert').click();
    await expect(page.locator('#size')).toHaveValue('30');
    await expect(page.locator('#error')).toBeEmpty();
  });
  await test.step('builds one change on another', async () => {
    await page.locator('#grow').click();
    await expectInMain(electron, 'editor.fontSize', 32);
  });
  await test.step('follows a changing path', async () => {
    await expect(page.locator('#zoom')).toHaveText('1');
    await page.locator('#zoom').click();
    await expect(page.locator('#zoom')).toHaveText('2');
    await other.evaluate(() => settings.set(['zoomBySite', 'b.com'], 3));
    await expect(page.locator('#zoom')).toHaveText('3');
  });
}

async function checkRenders(page, other) {
  await test.step('renders only the component whose value changed', async () => {
    const before = await page.evaluate(() => renders);
    await other.evaluate(() => settings.set(['zoomBySite', 'a.com'], 5));
    await other.evaluate(() => settings.set('editor.fontSize', 40));
    await expect(page.locator('#size')).toHaveValue('40');
    // StrictMode renders twice.
    expect(await page.evaluate(() => renders)).toEqual({ ...before, size: before.size + 2 });
  });
}

async function checkEveryControl(electron, page, other) {
  await test.step('gives each kind of control a value of the right type', async () => {
    await page.locator('#slider').fill('50');
    await page.locator('#theme').selectOption('dark');
    await page.locator('[name=tabs][value="4"]').check();
    await page.locator('#tags').selectOption(['a', 'b']);
    await page.locator('#notes').fill('one\ntwo');
    await page.locator('#since').fill('2027-03-04');
    await page.locator('#port').fill('8080');
    await page.locator('#alarm').fill('2027-03-04T10:30');
    await page.locator('#due').fill('2027-03-05T08:00');
    await answered(page);
    expect(await electron.evaluate(() => settings.get())).toMatchObject({
      editor: { fontSize: 50 },
      theme: 'dark',
      tabs: 4,
      tags: ['a', 'b'],
      notes: 'one\ntwo',
      since: new Date('2027-03-04'),
      port: 8080,
      alarm: new Date('2027-03-04T01:30Z'),
      due: new Date('2027-03-04T23:00Z'),
    });
    await expect(other.locator('#alarm')).toHaveValue('2027-03-04T10:30');
    await expect(other.locator('#due')).toHaveValue('2027-03-05T08:00');
    await expect(other.locator('#port')).toHaveValue('8080');
    await expect(other.locator('#slider')).toHaveValue('50');
    await expect(other.locator('#theme')).toHaveValue('dark');
    await expect(other.locator('[name=tabs][value="4"]')).toBeChecked();
    await expect(other.locator('#tags')).toHaveValues(['a', 'b']);
    await expect(other.locator('#notes')).toHaveValue('one\ntwo');
    await expect(other.locator('#since')).toHaveValue('2027-03-04');
  });
  await test.step('clears an optional setting when its field is emptied', async () => {
    await page.locator('#port').clear();
    await expectInMain(electron, 'port', undefined);
  });
  await test.step('checks the right radio again after a refusal', async () => {
    await page.locator('[value=beta]').click();
    await answered(page);
    await expect(page.locator('[value=stable]')).toBeChecked();
  });
  await test.step("reports a refusal through the browser's validation, without taking a key", async () => {
    const bare = page.locator('#bare');
    await bare.evaluate((input) => input.addEventListener('invalid', () => (input.title = input.validationMessage)));
    await bare.selectText();
    await typeSlowly(page, '1');
    await expect(bare).toHaveAttribute('title', 'Enter 8 or more.');
    await typeSlowly(page, '8');
    await expect(bare).toHaveValue('18');
    await expect(bare).toHaveJSProperty('validationMessage', '');
  });
}
