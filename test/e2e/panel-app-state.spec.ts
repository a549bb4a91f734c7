// Rows that depend on the running app, rows that ask first, and lists whose entries the app names.
import { expect, test } from './support/app.ts';
import { audit, enter, openPanel, schemaOf } from './support/panel.ts';
import { expectNoComplaints } from './support/watched-page.ts';

const GERMAN = `import { de } from 'electron-settings-service/panel/de'; globalThis.de = de;`;

test("rows follow the schema's functions, after a change and after refreshForms()", async ({ createApp }) => {
  const schema = schemaOf(`
    engine: z.enum(['web', 'mpv']).default('web').meta({ enabledWhen: () => !globalThis.isPlaying }),
    output: z.string().default('').meta({ choicesFrom: () => [settings.get('engine') + ' speaker'] }),
    accounts: z.boolean().default(false).meta({ when: async () => globalThis.isPlaying }),
    songs: z.int().min(1).max(20).default(1).meta({ descriptionFrom: () => 'About ' + settings.get('songs') * 3 + ' minutes.' })`);
  const { electron, page, row, field, inMain } = await openPanel(createApp, { schema });
  const setPlaying = (isPlaying) =>
    electron.evaluate((_, value) => {
      globalThis.isPlaying = value;
      settings.refreshForms();
    }, isPlaying);

  await test.step('a list follows the setting that it reads', async () => {
    await expect(field('Output').locator('option')).toHaveText(['Not set', 'web speaker']);
    await field('Engine').selectOption({ label: 'Mpv' });
    await expect(field('Output').locator('option')).toHaveText(['Not set', 'mpv speaker']);
  });

  await test.step('a description follows a slider, which stays in the hand', async () => {
    const { x, y, width, height } = await row('songs').getByRole('slider').boundingBox();
    await page.mouse.move(x + 4, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width + 20, y + height / 2);
    await expect(row('songs')).toContainText('About 60 minutes.');
    await page.mouse.move(x - 20, y + height / 2);
    await page.mouse.up();
    await inMain('songs', 1);
    await expect(row('songs')).toContainText('About 3 minutes.');
  });

  await test.step('search does not find a row that no setting can turn on', async () => {
    await expect(row('accounts')).toBeHidden();
    await page.getByRole('searchbox').fill('accounts');
    await expect(page.getByRole('heading', { level: 2 })).toHaveText('No settings found');
    await page.getByRole('searchbox').fill('');
  });

  await test.step('a row that search has found stays when its description changes', async () => {
    await page.getByRole('searchbox').fill('3 minutes');
    await enter(field('Songs'), '2');
    await expect(row('songs')).toContainText('About 6 minutes.');
    await page.getByRole('searchbox').fill('');
  });

  await test.step("the app's state greys one row out and shows another", async () => {
    await setPlaying(true);
    await expect(field('Engine')).toBeDisabled();
    await expect(row('accounts')).toBeVisible();
    await page.getByRole('searchbox').fill('engine');
    await expect(row('engine')).toBeVisible();
    await expect(row('engine').locator('[part~=requirement]')).toBeHidden();
    await setPlaying(false);
    await expect(field('Engine')).toBeEnabled();
  });
  await expectNoComplaints(page);
});

test('a refresh takes neither the focus nor an open dialog, and reaches a row that is typed in', async ({
  createApp,
}) => {
  const schema = schemaOf(`
    cards: z.array(z.object({ name: z.string().meta({ descriptionFrom: () => 'Now ' + settings.get('cards.0.name') }), host: z.string() }))
      .default([{ name: 'a', host: '' }]),
    user: z.string().default('').meta({ enabledWhen: () => !globalThis.isBusy }),
    wipe: z.boolean().default(false).meta({ confirm: { true: 'Sure?' }, descriptionFrom: () => (globalThis.isBusy ? 'Busy' : 'Idle') })`);
  const { electron, page, row, field, press, inMain } = await openPanel(createApp, { schema });
  async function setBusy(isBusy) {
    await electron.evaluate((_, value) => {
      globalThis.isBusy = value;
      settings.refreshForms();
    }, isBusy);
    await expect(row('wipe')).toContainText(isBusy ? 'Busy' : 'Idle');
  }

  await field('Cards, entry 1, Name').fill('b');
  await press('Tab');
  await expect(row('cards')).toContainText('Now b');
  await press('h', 'Enter');
  await inMain('cards', [{ name: 'b', host: 'h' }]);

  await field('User').fill('half');
  await setBusy(true);
  await expect(field('User')).toBeFocused();
  await press('Escape');
  await expect(field('User')).toBeDisabled();

  await page.getByRole('button', { name: 'Remove entry 1 from Cards' }).click();
  await inMain('cards', []);
  await field('Wipe').click();
  await setBusy(false);
  await press('ControlOrMeta+z');
  await page.getByRole('button', { name: 'Continue' }).click();
  await inMain('wipe', true);
  await inMain('cards', []);
});

test('a value with `confirm` is stored only after Continue', async ({ createApp }, testInfo) => {
  const schema = schemaOf(`
    frameless: z.boolean().default(false).meta({ confirm: { true: 'The window will have no <b>title bar</b>.' } }),
    channel: z.enum(['stable', 'beta', 'nightly']).default('stable').meta({ control: 'radio', confirm: { nightly: 'It may lose notes.' } })`);
  const { electron, page, press, inMain } = await openPanel(createApp, { schema, script: GERMAN });
  await electron.evaluate(() => {
    globalThis.heard = [];
    settings.subscribe((changes) => heard.push(...changes.map(({ value }) => value)));
  });
  const dialog = page.getByRole('alertdialog');
  // By its role, since the dialog has the same name.
  const frameless = page.getByRole('switch', { name: 'Frameless' });
  const radio = (name) => page.getByRole('radio', { name });

  await frameless.click();
  await expect(dialog).toHaveAccessibleName('Frameless');
  await expect(dialog).toHaveAccessibleDescription('The window will have no <b>title bar</b>.');
  await expect(dialog.getByRole('button', { name: 'Cancel' })).toBeFocused();
  await audit(page);
  await page.screenshot({ path: testInfo.outputPath('confirm.png'), animations: 'disabled' });
  await press('Escape');
  await expect(frameless).not.toBeChecked();
  await expect(frameless).toBeFocused();

  await radio('Beta').click();
  await radio('Nightly').click();
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  await expect(radio('Beta')).toBeChecked();

  await frameless.click();
  await dialog.getByRole('button', { name: 'Continue' }).click();
  await inMain('frameless', true);
  await expect(frameless).toBeChecked();
  await frameless.click();
  await inMain('frameless', false);
  expect(await electron.evaluate(() => heard)).toEqual(['beta', true, false]);

  await page.evaluate(() => {
    panel.text = { ...de, confirmation: (path) => `Frage zu ${path}` };
  });
  await expect(page.getByRole('searchbox')).toHaveAccessibleName('Suchen');
  await radio('Nightly').click();
  await expect(dialog).toHaveAccessibleDescription('Frage zu channel');
  await dialog.getByRole('button', { name: 'Fortfahren' }).click();
  await inMain('channel', 'nightly');
  await expectNoComplaints(page);
});

test('a fixed list has a named, open card for each item, and search finds a card by any text', async ({
  createApp,
}, testInfo) => {
  const ids = ['home', 'albums', 'songs', 'artists', 'genres', 'radio'];
  const schema = schemaOf(`
    sidebar: z.array(z.object({
      id: z.enum(${JSON.stringify(ids)}).meta({ hidden: true, labels: { home: 'Start' } }),
      disabled: z.boolean().meta({ title: 'Show', onValue: false }),
    })).length(6).default(${JSON.stringify(ids.map((id) => ({ id, disabled: false })))}),
    corrections: z.array(z.object({ typed: z.string(), becomes: z.string(), key: z.string().meta({ control: 'password' }) }))
      .default([{ typed: 'teh', becomes: 'the', key: 'hunter' }, { typed: 'ca', becomes: 'circa', key: '' }])`);
  const { page, row, inMain } = await openPanel(createApp, { schema });
  const titles = (path) => row(path).locator('[part=card-title]');

  await expect(titles('sidebar')).toHaveText(['Start', 'Albums', 'Songs', 'Artists', 'Genres', 'Radio']);
  await expect(row('sidebar').getByRole('combobox')).toHaveCount(0);
  await row('sidebar').getByRole('switch').nth(1).uncheck();
  await row('sidebar').getByRole('button', { name: 'Move entry 2 of Sidebar up' }).click();
  await inMain('sidebar.0', { id: 'albums', disabled: true });
  await audit(page);
  await page.screenshot({ path: testInfo.outputPath('fixed-list.png'), animations: 'disabled' });

  await page.getByRole('searchbox').fill('circa');
  await expect(titles('corrections')).toHaveText(['ca']);
  await page.getByRole('searchbox').fill('hunter');
  await expect(page.getByRole('heading', { level: 2 })).toHaveText('No settings found');
  await expectNoComplaints(page);
});
