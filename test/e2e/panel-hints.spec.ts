// An app with flat keys, whose rows need the machine's lists, other units, and switches that store other values.
import { expect, test } from './support/app.ts';
import { audit, enter, IMPORTS, openPanel, schemaOf } from './support/panel.ts';
import { expectNoComplaints } from './support/watched-page.ts';

const SCHEMA = `${IMPORTS}
electron.app.commandLine.appendSwitch('use-fake-device-for-media-stream');
globalThis.shells = ['bash', { value: 'zsh', label: 'Z shell' }];
const layout = [
  { key: 'look', children: ['font', 'display', 'flexTabs', 'hideMenu', 'menuSize', { key: 'spelling', children: ['languages'] }] },
  { key: 'system', children: ['shell', 'microphone', 'camera', 'flash', 'timeout', 'cache', 'agent'] },
];
const schema = z.object({
  font: z.string().default('').meta({ choicesFrom: 'fonts', placeholder: 'System font' }),
  display: z.literal('current').or(z.number()).default('current').meta({ choicesFrom: 'displays' }),
  flexTabs: z.boolean().default(false).meta({ title: 'Tabs', control: 'radio', labels: { true: 'Dynamic', false: 'Fixed' } }),
  hideMenu: z.boolean().default(false).meta({ title: 'Show the menu', onValue: false }),
  menuSize: z.int().default(12).meta({ when: { path: 'hideMenu', is: false } }),
  languages: z.array(z.string()).default(['en-US']).meta({ choicesFrom: 'spellCheckLanguages' }),
  shell: z.string().default('bash').meta({ choicesFrom: async () => shells }),
  microphone: z.string().optional().meta({ choicesFrom: 'microphones' }),
  camera: z.string().optional().meta({ choicesFrom: 'cameras' }),
  flash: z.literal([0, 2]).default(0).meta({ onValue: 2 }),
  timeout: z.int().min(1000).max(60_000).default(5000).meta({ unit: 's', unitSize: 1000 }),
  cache: z.number().gt(2 ** 20).default(2 ** 26).meta({ unit: 'MB', unitSize: 2 ** 20 }),
  agent: z.string().default('').meta({ suggestionsFrom: ['Notes/2.0', 'curl/8'] }),
});
const definition = defineSettings({ schema: schema.meta({ layout }) });`;

const GERMAN = `import { de } from 'electron-settings-service/panel/de'; globalThis.de = de;`;

test("the schema alone gives sections, the machine's choices, units and switches", async ({ createApp }) => {
  const children = '<button slot="look.spelling" data-title="Own words">Edit</button>';
  const opened = await openPanel(createApp, { schema: SCHEMA, script: GERMAN, children });
  const { electron, page, row, error, field, goTo, inMain } = opened;
  const options = (name) => field(name).locator('option');

  await test.step('a layout makes sections and headings of flat keys', async () => {
    await expect(page.getByRole('tab')).toHaveText(['Look', 'System']);
    await expect(page.getByRole('heading', { level: 3 })).toHaveText(['Spelling']);
    await expect(page.locator('[data-path=languages] + [part~=own-row]')).toContainText('Own words');
    await page.evaluate(() => panel.show('system'));
    await expect(field('Shell')).toBeFocused();
    await goTo('Look');
  });

  await test.step('fonts, displays and spell-check languages are those of the machine', async () => {
    const [{ family }] = await page.evaluate(async () => (await queryLocalFonts()).map(({ family }) => ({ family })));
    await expect(options('Font').first()).toHaveText('System font');
    await field('Font').selectOption({ label: family });
    await inMain('font', family);
    await field('Display').selectOption({ index: 1 });
    await inMain('display', await electron.evaluate(({ screen }) => screen.getAllDisplays()[0].id));
    await page.getByRole('checkbox', { name: 'Deutsch', exact: true }).check();
    await inMain('languages', ['de', 'en-US']);
  });

  await test.step('switches and radio buttons store their own values', async () => {
    await page.getByRole('radio', { name: 'Dynamic' }).check();
    await inMain('flexTabs', true);
    await field('Show the menu').uncheck();
    await inMain('hideMenu', true);
    await page.getByRole('searchbox').fill('menu size');
    await expect(row('menuSize')).toContainText('Available when “Show the menu” is on.');
    await goTo('System');
    await field('Flash').check();
    await inMain('flash', 2);
  });

  await test.step('a device is stored by the id that the page knows it by', async () => {
    const [, { id, label }] = await page.evaluate(async () =>
      (await navigator.mediaDevices.enumerateDevices()).map(({ deviceId, label }) => ({ id: deviceId, label })),
    );
    await field('Microphone').selectOption({ label });
    await inMain('microphone', id);
    await expect(options('Camera')).toHaveCount(2);
  });

  await test.step("the app's list is read again when the window gets the focus, and typing stays", async () => {
    await expect(options('Shell')).toHaveText(['bash', 'Z shell']);
    await field('Agent').fill('Half');
    await electron.evaluate(() => shells.push('fish'));
    await page.evaluate(() => dispatchEvent(new Event('focus')));
    await expect(options('Shell')).toHaveText(['bash', 'Z shell', 'fish']);
    await expect(field('Agent')).toBeFocused();
    await expect(field('Agent')).toHaveValue('Half');
  });

  await test.step('a field with suggestions takes any text', async () => {
    const suggested = await field('Agent').evaluate(({ list }) => [...list.options].map(({ value }) => value));
    expect(suggested).toEqual(['Notes/2.0', 'curl/8']);
    await enter(field('Agent'), 'Mine/1');
    await inMain('agent', 'Mine/1');
  });

  await test.step('numbers and their limits are in the unit that is shown', async () => {
    await expect(field('Timeout')).toHaveValue('5');
    await enter(field('Timeout'), '1.5');
    await inMain('timeout', 1500);
    await page.evaluate(() => {
      globalThis.heard = [];
      settings.subscribe('timeout', (value) => heard.push(value));
    });
    await enter(field('Timeout'), '61');
    await expect(error('timeout')).toHaveText('Enter 60 or less.');
    expect(await page.evaluate(() => heard)).toEqual([]);
    await enter(field('Cache'), '0.5');
    await expect(error('cache')).toHaveText('Enter more than 1.');
  });

  await test.step('passes axe-core in German', async () => {
    await page.evaluate(() => Object.assign(panel, { text: de }) && undefined);
    await expect(field('Timeout')).toHaveValue('1,5');
    for (const section of ['Look', 'System']) {
      await goTo(section);
      await audit(page);
    }
  });
  await expectNoComplaints(page);
});

test('advanced rows wait behind a checkbox, and search, show() and a refusal still reach them', async ({
  createApp,
}) => {
  const schema = schemaOf(`
    name: z.string().default(''),
    port: z.int().max(9999).default(80).meta({ advanced: true }),
    tuning: z.object({ cache: z.boolean().default(true) }).meta({ advanced: true }),
    look: z.object({ mode: z.literal('all').optional().meta({ onValue: 'all' }) })`);
  const children = '<button slot="port" data-title="Connection">Test</button>';
  const { page, row, error, field, goTo, inMain } = await openPanel(createApp, { schema, children });
  const toggle = page.getByRole('checkbox', { name: 'Show advanced settings' });
  const titles = page.locator('[part=title]');

  await expect(titles).toHaveText(['Name']);
  const position = await toggle.boundingBox();
  await toggle.check();
  await expect(titles).toHaveText(['Name', 'Port', 'Connection']);
  expect(await toggle.boundingBox()).toEqual(position);
  await audit(page);

  await enter(field('Port'), '10000');
  await expect(error('port')).toHaveText('Enter 9999 or less.');
  await toggle.uncheck();
  await expect(titles).toHaveText(['Name', 'Port']);

  await page.getByRole('searchbox').fill('cache');
  await expect(field('Cache')).toBeEnabled();
  await expect(toggle).toBeHidden();
  await goTo('Tuning');
  await expect(toggle).not.toBeChecked();
  await expect(row('tuning.cache')).toHaveCount(0);
  await page.evaluate(() => panel.show('tuning.cache'));
  await expect(field('Cache')).toBeFocused();
  await expect(toggle).toBeChecked();

  await goTo('Look');
  await expect(toggle).toBeHidden();
  await field('Mode').check();
  await inMain('look.mode', 'all');
  await field('Mode').uncheck();
  await inMain('look.mode', undefined);
  await expectNoComplaints(page);
});

test("a refused switch loses its error once another setting's change has removed the reason", async ({ createApp }) => {
  const schema = schemaOf(`breaks: z.object({ short: z.boolean().default(false), long: z.boolean().default(true) })
    .refine(({ short, long }) => short || long, 'One must stay on.')`);
  const { error, field } = await openPanel(createApp, { schema });
  await field('Long').click();
  await expect(error('breaks.long')).toHaveText('One must stay on.');
  await field('Short').check();
  await expect(error('breaks.long')).toHaveText('');
  await expect(field('Long')).toBeChecked();
});
