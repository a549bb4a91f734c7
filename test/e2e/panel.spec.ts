import fs from 'node:fs';
import { ENGLISH } from '../../src/renderer/panel/text.ts';
import { expect, test } from './support/app.ts';
import { PANEL_HOSTS, VUE_FLAGS } from './support/binding-pages.ts';
import { audit, enter, IMPORTS, openPanel, schemaOf } from './support/panel.ts';
import { answered, expectNoComplaints, RECORD_COMPLAINTS } from './support/watched-page.ts';

test('each kind of setting has its control, which writes a value of its type', async ({ createApp }) => {
  const { electron, page, row, field, goTo, inMain } = await openPanel(createApp, { env: { TZ: 'Asia/Tokyo' } });
  const other = await electron.open();
  await expect(page.getByRole('tab')).toHaveText(['General', 'Editor', 'Lists', 'Advanced']);
  await expect(page.locator('[part=title]')).toHaveText([
    'Theme',
    'Accent colour',
    'Launch at login',
    'Display name',
    'Update URL',
  ]);

  await field('Theme').selectOption('Dark');
  await page.getByRole('switch', { name: 'Launch at login' }).check();
  await field('Pick Accent colour').fill('#00ff00');
  await inMain('accent', '#00ff00');
  await inMain('theme', 'dark');
  await inMain('launchAtLogin', true);
  await expect(other.getByLabel('Accent colour', { exact: true })).toHaveValue('#00ff00');
  await expect(other.getByRole('switch')).toBeChecked();

  await goTo('Editor');
  await page.getByRole('slider', { name: 'Opacity' }).fill('0.25');
  await expect(field('Opacity')).toHaveValue('0.25');
  await enter(field('Font size'), '30');
  await expect(page.getByRole('slider', { name: 'Font size' })).toHaveValue('30');
  await enter(field('Signature'), 'one\ntwo');
  await field('Language').selectOption('Français');
  await inMain('editor', {
    fontSize: 30,
    opacity: 0.25,
    signature: 'one\ntwo',
    spelling: { enabled: true, language: 'fr' },
  });
  await field('Language').selectOption('Not set');
  await inMain('editor.spelling.language', undefined);

  await goTo('Advanced');
  await expect(row('advanced.port').getByRole('slider')).toHaveCount(0);
  await enter(field('Port'), '8080');
  await enter(field('Quota'), '12345678901234567890');
  await enter(field('Birthday'), '1990-05-06');
  await enter(field('Paused until'), '2027-01-02T12:30');
  await enter(field('Quiet from'), '21:15');
  await enter(field('Rules'), '[{ "match": "a", "since": { "$date": "2020-01-01T00:00:00.000Z" } }]');
  await inMain('advanced', {
    port: 8080,
    quota: 12345678901234567890n,
    birthday: new Date('1990-05-06'),
    pausedUntil: new Date(await page.evaluate(() => +new Date(2027, 0, 2, 12, 30))),
    quietFrom: '21:15',
    range: { low: 1, high: 5 },
    rules: [{ match: 'a', since: new Date('2020-01-01') }],
  });
  await expect(field('Paused until')).toHaveValue('2027-01-02T12:30');
  await enter(field('Port'), '');
  await enter(field('Paused until'), '');
  await inMain('advanced.port', undefined);
  await inMain('advanced.pausedUntil', null);

  const description = await page.evaluate(() =>
    settings[Symbol.for('electron-settings-service.connection')]().mirror.link.ask('["describe"]'),
  );
  expect(description).toContain('displayName');
  expect(description).not.toMatch(/device|tourSeen/i);
  await expectNoComplaints(page);
});

test('a refused value stays in its field with the reason', async ({ createApp }) => {
  const { page, error, field, goTo, inMain, setInMain } = await openPanel(createApp);
  await field('Display name').selectText();
  for (const key of 'A B') {
    await page.keyboard.type(key);
    await answered(page);
  }
  await page.keyboard.press('Enter');
  await inMain('displayName', 'A B');
  await enter(field('Accent colour'), '#12');
  await expect(error('accent')).toHaveText('Use a colour such as #3366ff.');
  await expect(field('Accent colour')).toHaveAttribute('aria-invalid', 'true');
  await page.keyboard.press('Escape');
  await expect(field('Accent colour')).toHaveValue('#3366ff');
  await expect(field('Accent colour')).not.toHaveAttribute('aria-invalid');

  await goTo('Editor');
  await field('Font size').selectText();
  await page.keyboard.type('1\n');
  await expect(error('editor.fontSize')).toHaveText('Enter 8 or more.');
  await page.keyboard.type('6\n');
  await inMain('editor.fontSize', 16);
  await expect(error('editor.fontSize')).toBeEmpty();
  await page.keyboard.type('0\n');
  await expect(error('editor.fontSize')).toHaveText('Enter 72 or less.');
  await field('Opacity').focus();
  await setInMain({ 'editor.fontSize': 20 });
  await expect(field('Font size')).toHaveValue('20');
  await expect(error('editor.fontSize')).toBeEmpty();

  await goTo('Advanced');
  await enter(field('Low'), '9');
  await expect(error('advanced.range.low')).toHaveText('Low must not be above high.');
  await enter(field('Quota'), '1.5');
  await expect(error('advanced.quota')).toHaveText('Enter a whole number.');
  await enter(field('Rules'), '[{');
  await expect(error('advanced.rules')).toContainText('not valid JSON');
  await enter(field('Rules'), '[{"match": 1}]');
  await expect(error('advanced.rules')).toHaveText('"0.match": This value is not allowed.');
  await field('Port').focus();
  await expect(field('Rules')).toHaveValue('[{"match": 1}]');
  await inMain('advanced.rules', [{ match: '*.md' }]);
  await expectNoComplaints(page);
});

test('lists and tables are edited entry by entry', async ({ createApp }) => {
  const { electron, page, row, error, field, goTo, inMain, setInMain } = await openPanel(createApp);
  await goTo('Lists');

  await field('Add to Folders').click();
  await page.keyboard.type('W\n');
  await expect(error('lists.folders')).toHaveText('Enter at least 2 characters.');
  await page.keyboard.type('ork\n');
  await inMain('lists.folders', ['Notes', 'Archive', 'Work']);
  await setInMain({ 'lists.folders': ['Notes', 'Old', 'Work'] });
  await expect(field('Folders, entry 2')).toHaveValue('Old');
  await expect(field('Folders, entry 4')).toBeFocused();
  await page.keyboard.press('Escape');
  for (const left of [['Old', 'Work'], ['Work']]) {
    await field('Remove entry 1 from Folders').click();
    await inMain('lists.folders', left);
  }
  await field('Remove entry 1 from Folders').click();
  await expect(error('lists.folders')).toHaveText('Keep at least 1 entry.');
  await expect(field('Folders, entry 1')).toHaveValue('Work');

  // A key that is a number goes first in an object, which must not move its line.
  await field('Add to Zoom by site').click();
  await page.keyboard.type('7');
  await page.keyboard.press('Tab');
  await expect(error('lists.zoomBySite')).toBeEmpty();
  await page.keyboard.type('1.5\n');
  await inMain('lists.zoomBySite', { 'example.com': 1.25, 7: 1.5 });
  await page.keyboard.press('Tab');
  await expect(field('Zoom by site, key 2')).toHaveValue('7');
  await enter(field('Zoom by site, key 2'), 'example.com');
  await expect(error('lists.zoomBySite')).toHaveText('This entry is already there.');
  await enter(field('Zoom by site, key 2'), '__proto__');
  await expect(error('lists.zoomBySite')).toHaveText('That did not work.');
  await page.keyboard.press('Escape');
  await expect(field('Zoom by site, key 2')).toHaveValue('7');
  await field('Add to Zoom by site').click();
  await page.keyboard.type('no-value.org');
  await page.getByRole('checkbox', { name: 'Monday' }).click({ delay: 50 });
  await expect(page.getByRole('checkbox', { name: 'Monday' })).toBeChecked();
  await expect(error('lists.zoomBySite')).toHaveText('Fill this in.');
  await inMain('lists.zoomBySite', { 'example.com': 1.25, 7: 1.5 });

  await page.getByRole('checkbox', { name: 'Friday' }).check();
  await field('Add to Ports').click();
  await page.keyboard.type('80');
  await field('Ports, entry 1').check();
  await answered(page);
  const collections = () => [[...settings.get('lists.days')], [...settings.get('lists.ports')]];
  expect(await electron.evaluate(collections)).toEqual([['monday', 'friday'], [[80, true]]]);

  await setInMain({ 'lists.folders': Array.from({ length: 10_000 }, (_, index) => `Folder ${index}`) });
  await expect(row('lists.folders').getByRole('textbox')).toHaveCount(50);
  await row('lists.folders').getByRole('button', { name: 'Show more' }).click();
  await enter(field('Folders, entry 51'), 'Renamed');
  await answered(page);
  const folders = await electron.evaluate(() => settings.get('lists.folders'));
  expect([folders.length, folders[50], folders.at(-1)]).toEqual([10_000, 'Renamed', 'Folder 9999']);
  await expectNoComplaints(page);
});

test('search, marks and resets work by keyboard alone', async ({ createApp }) => {
  const { electron, page, row, field, inMain, setInMain } = await openPanel(createApp);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await setInMain({ tourSeen: true, deviceId: 'mine', 'advanced.range.low': 7, 'advanced.range.high': 9 });

  await press('Tab', 'Tab', 'ArrowUp');
  await expect(page.getByRole('tab', { selected: true })).toHaveText('Advanced');
  await press('Home', 'ArrowDown', 'Tab', 'Tab', 'ArrowRight');
  await inMain('editor.fontSize', 15);
  await expect(page.locator('[part=changed]:visible')).toHaveCount(1);
  await expect(row('editor.fontSize')).toContainText('Changed');
  await press('Tab', 'Tab');
  await expect(field('Reset Font size')).toBeFocused();
  await press('Enter');
  await expect(field('Font size')).toHaveValue('14');
  await expect(field('Font size')).toBeFocused();
  await expect(row('editor.fontSize')).not.toContainText('Changed');

  await press('Control+f');
  await page.keyboard.type('FRANCAIS spell');
  await expect(page.locator('[part=title]')).toHaveText(['Language']);
  await expect(page.getByRole('heading', { level: 3 })).toHaveText('Editor › Spelling');
  await press('Control+f');
  await page.keyboard.type('device');
  await expect(page.getByRole('status')).toHaveText('No settings found');
  await press('Control+f');
  await page.keyboard.type('sign in computer');
  await press('Tab', 'Tab', 'Tab', 'Space');
  await inMain('launchAtLogin', true);

  await expect(field('Reset Launch at login')).toBeVisible();
  await press('Tab', 'Tab', 'Enter');
  await expect(page.getByRole('button', { name: 'Cancel' })).toBeFocused();
  await press('Enter');
  await answered(page);
  await inMain('launchAtLogin', true);
  await press('Enter', 'Tab', 'Enter');
  await expect(page.getByRole('alertdialog')).toBeHidden();
  await expect(page.getByRole('button', { name: 'Reset all' })).toBeFocused();
  expect(await electron.evaluate(() => settings.get())).toMatchObject({
    launchAtLogin: false,
    advanced: { range: { low: 1, high: 5 } },
    tourSeen: true,
    deviceId: 'mine',
  });
  await expectNoComplaints(page);
});

test('Escape reaches the app only when the panel has no use for it', async ({ createApp }) => {
  const { page, error, field } = await openPanel(createApp);
  await page.evaluate(() => {
    globalThis.escapes = 0;
    addEventListener('keydown', ({ key }) => key === 'Escape' && escapes++);
  });
  await enter(field('Display name'), 'x');
  await expect(error('displayName')).not.toBeEmpty();
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Reset all' }).click();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('alertdialog')).toBeHidden();
  await expect(page.getByRole('button', { name: 'Reset all' })).toBeFocused();
  await page.getByRole('searchbox').fill('spell');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('searchbox')).toHaveValue('');
  await expect(page.getByRole('tab', { selected: true })).toHaveText('General');
  expect(await page.evaluate(() => escapes)).toBe(0);
  await page.keyboard.press('Escape');
  expect(await page.evaluate(() => escapes)).toBe(1);
});

test('a failing save shows in the banner until it succeeds', async ({ createApp }) => {
  const { app, page, field } = await openPanel(createApp, { folder: 'prefs' });
  // A link to nowhere in the folder's place stops root too.
  fs.rmSync(app.dataFile('prefs'), { recursive: true, force: true });
  fs.symlinkSync(app.dataFile('gone/away'), app.dataFile('prefs'), 'junction');
  await field('Theme').selectOption('Dark');
  await expect(page.getByRole('alert')).toContainText('not saved yet');
  await expect(field('Theme')).toHaveValue('Dark');
  fs.mkdirSync(app.dataFile('gone/away'), { recursive: true });
  await expect(page.getByRole('alert')).toBeEmpty();
  expect(app.stored('prefs/settings.json')).toMatchObject({ theme: 'dark' });
});

test('locks and problems are shown as they come and go', async ({ createApp }) => {
  const data = { 'settings.json': '{ "displayName": 5 }', 'policy.json': '{ "theme": "dark" }' };
  const { app, page, row, field } = await openPanel(createApp, { data });
  await expect(field('Update URL')).toBeDisabled();
  await expect(row('updateUrl')).toContainText('Set by the app');
  await expect(field('Theme')).toBeDisabled();
  await expect(row('theme')).toContainText('Locked by your administrator');

  await expect(page.getByRole('alert')).toContainText('The saved value of “Display name” could not be used.');
  await expect(row('displayName')).toContainText('The saved value could not be used');
  await field('Reset Display name').click();
  await expect(row('displayName')).not.toContainText('could not be used');
  await expect(page.getByRole('alert')).toBeEmpty();

  await enter(field('Display name'), 'x');
  fs.writeFileSync(app.dataFile('policy.json'), '{ "displayName": "Ada" }');
  await expect(field('Theme')).toBeEnabled();
  await expect(field('Display name')).toBeDisabled();
  await expect(field('Display name')).toHaveValue('Ada');

  await answered(page);
  fs.writeFileSync(app.dataFile(), '{ "theme": ');
  await expect(page.getByRole('alert')).toContainText('settings.json');
  await field('Dismiss').click();
  await expect(page.getByRole('alert')).toBeEmpty();
  expect(await page.evaluate(() => complaints)).toEqual([]);
});

test('passes axe-core in light and dark, wide and narrow, and never scrolls sideways', async ({ createApp }) => {
  const data = { 'settings.json': '{ "accent": 5, "launchAtLogin": true, "lists": { "days": ["monday"] } }' };
  const { page, error, field, goTo } = await openPanel(createApp, { data });
  const backgrounds = new Set();
  for (const [colorScheme, width] of [
    ['light', 860],
    ['dark', 320],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    backgrounds.add(await page.evaluate(() => getComputedStyle(panel).backgroundColor));
    for (const section of ['Advanced', 'Lists', 'Editor', 'General']) {
      await goTo(section);
      if (section === 'General') await enter(field('Display name'), 'x');
      if (section === 'General') await expect(error('displayName')).not.toBeEmpty();
      await audit(page);
    }
    await page.getByRole('searchbox').fill('spell');
    await audit(page);
    await page.getByRole('button', { name: 'Reset all' }).click();
    await audit(page);
    await page.keyboard.press('Escape');
  }
  expect(backgrounds.size).toBe(2);
});

test('is translated, restyled, moved and given other settings', async ({ createApp }) => {
  const data = { 'settings.json': '{ "accent": 5, "launchAtLogin": true }', 'policy.json': '{ "theme": "dark" }' };
  const { page, field, goTo, setInMain } = await openPanel(createApp, { data });
  await goTo('Editor');

  await test.step('no English is left once every text is replaced', async () => {
    const members = Object.entries(ENGLISH).flatMap(([name, words]) => (words ? [[name, typeof words]] : []));
    await page.evaluate((all) => {
      panel.text = Object.fromEntries(all.map(([name, type]) => [name, type === 'function' ? () => '訳' : '訳']));
    }, members);
    await expect(page.getByRole('tab').nth(1)).toHaveAttribute('aria-selected', 'true');
    const words = new Set();
    for (const tab of await page.getByRole('tab').all()) {
      await tab.click();
      const found = await page.evaluate(() =>
        [...panel.shadowRoot.querySelectorAll('*')].flatMap((element) => [
          element.children.length === 0 && element.textContent,
          ...['aria-label', 'title', 'placeholder'].map((name) => element.getAttribute(name)),
        ]),
      );
      for (const word of found) if (word) words.add(word);
    }
    expect([...words].sort()).toEqual(['訳']);
    await page.evaluate(() => {
      panel.text = { general: 'Allgemein' };
    });
    await goTo('Allgemein');
  });

  await test.step('equal text does not redraw it', async () => {
    await enter(field('Display name'), 'x');
    await page.evaluate(() => {
      panel.text = { general: 'Allgemein' };
    });
    await answered(page);
    await expect(field('Display name')).toHaveValue('x');
  });

  await test.step('custom properties and parts reach inside', async () => {
    await page.evaluate(() => document.body.classList.add('branded'));
    await expect(page.getByRole('tab', { selected: true })).toHaveCSS('background-color', 'rgb(0, 128, 0)');
    await expect(page.locator('[part=section-title]')).toHaveCSS('color', 'rgb(1, 2, 3)');
  });

  await test.step('out of the page it stops following, and back in it is up to date', async () => {
    const input = await field('Accent colour').elementHandle();
    await page.evaluate(() => panel.remove());
    await setInMain({ accent: '#111111' });
    await answered(page);
    expect(await input.evaluate((element) => element.value)).toBe('#3366ff');
    await page.evaluate(() => document.querySelector('main').append(panel));
    await expect(field('Accent colour')).toHaveValue('#111111');
    await expectNoComplaints(page);
  });

  await test.step('wrong or failing settings are reported', async () => {
    await expect(page.evaluate(() => Object.assign(panel, { settings: {} }))).rejects.toThrow('connectSettings()');
    await page.evaluate(() => {
      const mirror = { descriptionListeners: new Set(), link: { ask: () => Promise.reject(new Error('gone')) } };
      panel.settings = { [Symbol.for('electron-settings-service.connection')]: () => ({ mirror, at: [] }) };
    });
    await expect(page.getByRole('alert')).toHaveText('The settings could not be loaded.');
  });
});

test('editors work inside each other', async ({ createApp }) => {
  const schema = `${IMPORTS}
const definition = defineSettings({ schema: z.object({
 words: z.array(z.string()).default(['a','a','b']),
 keys: z.record(z.string(), z.array(z.string().meta({ control: 'shortcut' }))).default({ copy: ['Ctrl+C', 'Ctrl+Insert'] }).meta({ control: 'list' }),
 actions: z.array(z.discriminatedUnion('t', [z.object({t: z.literal('open'), url: z.url()}), z.object({t: z.literal('wait'), ms: z.int(), tags: z.array(z.string()).default([])})])).default([]),
 range: z.object({ from: z.int(), to: z.int() }).refine(r => r.to - r.from === 10, 'Ten apart.').nullable().default({from: 1, to: 11}),
 relay: z.object({ host: z.string().min(1), port: z.int() }).optional(),
})});`;
  const { page, field, press, choose, inMain, error, setInMain } = await openPanel(createApp, { schema });
  const type = (text) => page.keyboard.type(text);

  // Equal entries are kept apart, and a click saves the field that it leaves.
  await field('Words, entry 1').fill('x');
  await press('Control+Enter');
  await inMain('words', ['x', 'a', 'b']);
  await field('Words, entry 3').fill('a');
  await press('Control+Enter');
  await inMain('words', ['x', 'a', 'a']);
  await expect(field('Words, entry 3')).toBeFocused();
  await field('Words, entry 2').fill('q');
  await field('Remove entry 1 from Words').click();
  await inMain('words', ['q', 'a']);
  await field('Words, entry 1').fill('z');
  await field('Remove entry 1 from Words').click();
  await inMain('words', ['a']);

  // A list in a record.
  await field('Add to Keys, entry 1').click();
  await press('Enter', 'Alt+c');
  await inMain('keys', { copy: ['Ctrl+C', 'Ctrl+Insert', 'Alt+C'] });
  await field('Add to Keys').click();
  await type('paste');
  await field('Add to Keys, entry 2').click();
  await press('Enter', 'Alt+v');
  await inMain('keys.paste', ['Alt+V']);

  // A union in a list.
  await field('Add to Actions').click();
  await choose('Wait');
  await press('Tab');
  await type('5\n');
  await inMain('actions', [{ t: 'wait', ms: 5, tags: [] }]);
  await field('Add to Actions').click();
  await press('Tab');
  await type('nope\n');
  await expect(error('actions')).not.toBeEmpty();
  await expect(field('Actions, entry 2, URL')).toHaveAttribute('aria-invalid', 'true');
  await field('Actions, entry 2, URL').fill('https://a.b');
  await press('Enter');
  await inMain('actions.1', { t: 'open', url: 'https://a.b' });

  // Two fields that only fit together.
  await field('Range, From').fill('20');
  await field('Range, To').fill('30');
  await press('Enter');
  await inMain('range', { from: 20, to: 30 });
  await expect(error('range')).toBeEmpty();

  // A field that is still to come is not marked until the user leaves.
  await field('Relay').check();
  await press('Tab');
  await type('h');
  await press('Tab');
  await answered(page);
  await expect(error('relay')).toBeEmpty();
  await field('Words, entry 1').click();
  await expect(error('relay')).toHaveText('Fill this in.');
  await field('Relay, Port').fill('1');
  await press('Enter');
  await inMain('relay', { host: 'h', port: 1 });

  // What is being typed outlives its object.
  await field('Relay, Host').fill('typed');
  await setInMain({ relay: undefined });
  await answered(page);
  await press('Enter');
  await inMain('relay', { host: 'typed', port: 1 });
  await expectNoComplaints(page);
});

test('edits that follow each other before main answers all hold', async ({ createApp }) => {
  const schema = schemaOf(`name: z.string().default('a'), words: z.array(z.string()).default(['a', 'b', 'c'])`);
  const { page, inMain } = await openPanel(createApp, { schema });
  // All in one task, so that no answer can come between.
  await page.evaluate(() => {
    const control = (label) => panel.shadowRoot.querySelector(`[aria-label="${label}"]`);
    const retype = (label, text) => {
      control(label).focus();
      control(label).select();
      document.execCommand('insertText', false, text);
      control(label).blur();
    };
    retype('Name', 'b');
    retype('Name', 'a');
    control('Remove entry 2 from Words').click();
    retype('Words, entry 1', 'x');
    control('Remove entry 1 from Words').click();
  });
  await answered(page);
  await inMain([], { name: 'a', words: ['c'] });
});

test('an entry whose key main tidies keeps its fields', async ({ createApp }) => {
  const schema = schemaOf(
    `hosts: z.record(z.string().trim(), z.object({ user: z.string(), note: z.string() })).default({})`,
  );
  const { page, field, press, inMain } = await openPanel(createApp, { schema });
  const fillIn = async (...texts) => {
    for (const text of texts) {
      await page.keyboard.type(text);
      await press('Tab');
      await answered(page);
    }
  };
  await field('Add to Hosts').click();
  await fillIn('work ', '', 'ada', 'first');
  await inMain('hosts', { work: { user: 'ada', note: 'first' } });
  await field('Hosts, key 1').selectText();
  await fillIn('home ', '', 'grace');
  await inMain('hosts', { home: { user: 'grace', note: 'first' } });
});

test("a card's field is not taken from under the typing by its condition, or by new choices", async ({ createApp }) => {
  const schema = schemaOf(`rules: z
    .array(z.object({ on: z.boolean(), days: z.int().meta({ when: { path: 'on', is: true } }), region: z.string() }))
    .default([{ on: true, days: 90, region: 'eu' }]),
    more: z.object({ on: z.boolean().default(true) })`);
  const { page, field, goTo, inMain, setInMain } = await openPanel(createApp, { schema });
  const days = field('Rules, entry 1, Days');
  await days.fill('1');
  await page.evaluate(() => Object.assign(panel, { choices: { 'rules.region': ['eu', 'us'] } }).id);
  await answered(page);
  await inMain('rules.0.days', 90);
  await page.keyboard.type('8');
  await setInMain({ 'rules.0.on': false });
  await expect(field('Rules, entry 1, On')).not.toBeChecked();
  await expect(days).toBeVisible();
  await page.keyboard.type('0\n');
  await inMain('rules.0.days', 180);
  await expect(days).toBeHidden();
  await goTo('More');
  await goTo('General');
  await expect(field('Rules, entry 1, Region').getByRole('option')).toHaveText(['eu', 'us']);
});

test('"Custom" can be chosen again after a fixed value was typed into it', async ({ createApp }) => {
  const schema = schemaOf(`font: z.enum(['serif', 'sans']).or(z.string()).default('serif')`);
  const { page, field, press, choose, inMain } = await openPanel(createApp, { schema });
  await field('Font').selectOption('Custom');
  await enter(field('Font, Custom'), 'sans');
  await expect(field('Font, Custom')).toHaveCount(0);
  await expect(field('Font')).toBeFocused();
  await choose('Custom');
  await press('Tab');
  await answered(page);
  await page.keyboard.type('Inter\n');
  await inMain('font', 'Inter');
});

test('half a date in an empty field is refused like any other text', async ({ createApp }) => {
  const { page, field, error, press } = await openPanel(createApp, {
    schema: schemaOf('due: z.iso.date().optional()'),
  });
  await field('Due').focus();
  await page.keyboard.type('12\n');
  await expect(error('due')).toHaveText('Enter a complete date or time.');
  await press('Escape');
  await expect(error('due')).toBeEmpty();
  expect(await field('Due').evaluate((input) => input.validity.badInput)).toBe(false);
});

test('"Reset all" can be undone when it changes the language of the panel', async ({ createApp }) => {
  const schema = schemaOf(`language: z.enum(['en', 'de']).default('en'), words: z.array(z.string()).default([])`);
  const script = `settings.subscribe('language', (language) => (panel.text = { search: language }));`;
  const stored = { language: 'de', words: ['mine'] };
  const data = { 'settings.json': JSON.stringify(stored) };
  const { page, field, inMain } = await openPanel(createApp, { schema, script, data });
  await page.getByRole('button', { name: 'Reset all' }).click();
  await page.getByRole('button', { name: 'Reset', exact: true }).click();
  await expect(field('en')).toBeVisible();
  await page.getByRole('button', { name: 'Undo' }).click();
  await inMain([], stored);
  await expect(field('de')).toBeVisible();
  await expect(page.locator('[part~=undo-notice]')).toHaveCount(0);
});

test('shows markup in labels, values and errors as text', async ({ createApp }) => {
  const markup = '<img src=x><b>bold</b>';
  const schema = `${IMPORTS}
    const m = ${JSON.stringify(markup)};
    const meta = { title: m, description: m };
    const definition = defineSettings({ schema: z.object({
      group: z.object({
        text: z.string().min(5, m).default(m).meta(meta),
        choice: z.enum([m]).default(m),
        table: z.record(z.string(), z.string()).default({ [m]: m }),
      }).meta(meta),
      other: z.object({ on: z.boolean().default(true) }),
    }) });`;
  const { page, row, error } = await openPanel(createApp, { schema });
  await expect(row('group.text').getByRole('textbox')).toHaveValue(markup);
  await enter(row('group.text').getByRole('textbox'), 'x');
  await expect(error('group.text')).toHaveText(markup);
  // The tab, the section's title and description, the setting's, the error and the choice.
  await expect(page.getByText(markup, { exact: true })).toHaveCount(7);
  await expect(page.locator('img, b')).toHaveCount(0);
  await expectNoComplaints(page);
});

for (const [framework, files] of Object.entries(PANEL_HOSTS)) {
  test(`works inside ${framework} on test settings, in a page with no bridge`, async ({ createApp }) => {
    const code = `${IMPORTS}
      import 'electron-settings-service/panel';
      import { createTestSettings } from 'electron-settings-service/testing';
      import { start } from './form.jsx';
      ${RECORD_COMPLAINTS}
      z.config({ jitless: true }); // or zod tries eval, which the CSP reports
      const schema = z.object({ name: z.string().min(3).default('Ada'), wrap: z.boolean().default(false) });
      globalThis.settings = createTestSettings(defineSettings({ schema }), { name: 'Grace' });
      start(document.body.appendChild(document.createElement('div')));`;
    const bundle = { jsx: 'automatic', define: VUE_FLAGS };
    const electron = await createApp({ main: 'delete webPreferences.preload;', page: code, files, bundle }).launch();
    const page = await electron.open();
    await expect(page.getByRole('textbox')).toHaveValue('Grace');
    await page.getByRole('switch').check();
    await enter(page.getByRole('textbox'), 'x');
    await expect(page.getByText('Enter at least 3 characters.')).toBeVisible();
    expect(await page.evaluate(() => settings.get())).toEqual({ name: 'Grace', wrap: true });

    await page.getByRole('button', { name: 'Reset all' }).click();
    await page.getByRole('button', { name: 'Reset', exact: true }).click();
    await expect(page.getByRole('textbox')).toHaveValue('Ada');
    await expect(page.getByRole('switch')).not.toBeChecked();
    await expectNoComplaints(page);
  });
}

test('with 2,000 settings it draws only what is near, and all can be reached', async ({ createApp }) => {
  const schema = `${IMPORTS}
    const fields = Array.from({ length: 2000 }, (_, n) => ['option' + n, z.int().min(0).max(99).default(1)]);
    const definition = defineSettings({ schema: z.object(Object.fromEntries(fields)) });`;
  const { page, field, inMain } = await openPanel(createApp, { schema });
  const rows = page.locator('[data-path]');
  await expect(rows).toHaveCount(40);
  await rows.last().scrollIntoViewIfNeeded();
  await expect(rows).toHaveCount(80);

  await page.getByRole('searchbox').fill('option');
  await expect(page.getByRole('status')).toHaveText('2000 settings found');
  await expect(rows).toHaveCount(40);
  await page.getByRole('searchbox').fill('option1999');
  await enter(field('Option1999'), '5');
  await inMain('option1999', 5);
  await expectNoComplaints(page);
});
