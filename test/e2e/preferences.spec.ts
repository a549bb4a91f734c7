import fs from 'node:fs';
import { expect, test } from './support/app.ts';
import { openPreferences } from './support/notes-preferences.ts';
import { audit, COMMAND_KEY, enter } from './support/panel.ts';
import { answered, expectNoComplaints } from './support/watched-page.ts';

const [A, B, C] = ['a', 'b', 'c'].map((name) => `https://${name}.example`);
const WORK = { name: 'Work', url: 'https://work.example', publish: false, branch: 'main' };
const HOME = { ...WORK, name: 'Home', url: 'https://home.example' };

test('typing does no harm', async ({ createApp }) => {
  const preferences = await openPreferences(createApp);
  const { electron, page, row, error, field, goTo, press, show, type, retype, heard, inMain, setInMain } = preferences;

  await test.step('Escape takes back what was typed, and nothing of it was saved', async () => {
    await show('network.clipper.port');
    await retype(field('Port'), '70000');
    await press('Escape');
    await expect(field('Port')).toHaveValue('3000');
    await press('Tab');
    expect(await heard()).toEqual([]);
  });

  await test.step('a comma is a decimal sign or a refusal', async () => {
    await retype(field('Timeout'), '1,5\n');
    await inMain('network.timeout', 1.5);
    for (const typed of ['1,000', '1x5']) {
      await retype(field('Timeout'), `${typed}\n`);
      await expect(error('network.timeout')).toHaveText('Enter a number.');
      await press('Escape');
    }
    expect(await heard()).toEqual([['network.timeout', 1.5]]);
  });

  await test.step('a refused edit is tried again when another setting changes, and only then', async () => {
    await retype(field('From'), '7000\t');
    await expect(error('network.ports.from')).toHaveText('From must not be above To.');
    await retype(field('To'), '7010\n');
    await inMain('network.ports', { from: 7000, to: 7010 });
    await expect(error('network.ports.from')).toBeEmpty();

    await retype(field('From'), '9000\n');
    await retype(field('To'), '5\n');
    await expect(error('network.ports.to')).not.toBeEmpty();
    await page.evaluate(() => {
      globalThis.tries = 0;
      settings.subscribe('network.ports.from', (from) => from === 9000 && tries++);
    });
    await setInMain({ 'advanced.crashReports': true });
    await expect.poll(() => page.evaluate(() => tries)).toBe(1);
    for (let round = 0; round < 3; round++) await answered(page);
    expect(await page.evaluate(() => tries)).toBe(1);
    await press('Escape');
    await field('From').press('Escape');
    await heard();
  });

  await test.step('listeners hear a typed value once, on Enter or blur, and a slider at once', async () => {
    await show('history.daysToKeep');
    await retype(field('Days to keep'), '180');
    expect(await heard()).toEqual([]);
    await press('Enter', 'Tab');
    await retype(field('Trash days'), '120\t');
    await show('appearance.fontSize');
    await page.getByRole('slider', { name: 'Font size' }).press('ArrowRight');
    expect(await heard()).toEqual([
      ['history.daysToKeep', 180],
      ['history.trashDays', 120],
      ['appearance.fontSize', 16],
    ]);
  });

  const compose = async (target, text) => {
    const session = await target.context().newCDPSession(target);
    await session.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
    return session;
  };
  await test.step('no fragment of an input method is saved, not by its Enter either', async () => {
    await show('editor.externalArguments');
    const session = await compose(page, 'にほ');
    await session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 229 });
    await expect(field('External arguments')).toHaveValue('にほ');
    expect(await heard()).toEqual([]);
    await session.send('Input.insertText', { text: '日本' });
    await press('Enter');
    expect(await heard()).toEqual([['editor.externalArguments', '日本']]);
  });

  await test.step('a bad entry is marked, holds up no other, and outlasts a change of section', async () => {
    await goTo('Sync');
    await retype(field('Mirrors, entry 1'), 'nonsense');
    await retype(field('Mirrors, entry 3'), 'https://new.example\n');
    await inMain('sync.mirrors', [A, B, 'https://new.example']);
    await goTo('Editor');
    await goTo('Sync');
    await expect(row('sync.mirrors').locator('[aria-invalid]')).toHaveValue('nonsense');
    await expect(field('Mirrors, entry 1')).toHaveAttribute('aria-invalid', 'true');
    await expect(error('sync.mirrors')).toHaveText('Enter an address such as https://example.com.');
    await field('Mirrors, entry 1').press('Escape');
    await expect(field('Mirrors, entry 1')).toHaveValue(A);
  });

  await test.step('typed text stays on its own entry when the list shifts, and outlives the entry', async () => {
    await retype(field('Mirrors, entry 2'), 'https://ty');
    await setInMain({ 'sync.mirrors': [C, A, B] });
    await expect(field('Mirrors, entry 3')).toBeFocused();
    await type('ped.example');
    await press('Control+Enter');
    await inMain('sync.mirrors', [C, A, 'https://typed.example']);
    await type('/more');
    await setInMain({ 'sync.mirrors': [C] });
    await expect(field('Mirrors, entry 2')).toBeFocused();
    await type('\n');
    await inMain('sync.mirrors', [C, 'https://typed.example/more']);

    await goTo('Accounts');
    await retype(field('Servers, entry 2, Name'), 'Cott');
    await setInMain({ 'accounts.servers': [{ ...HOME, url: A }, { ...WORK, name: 'New', url: B }, WORK] });
    await expect(field('Servers, entry 1, Name')).toBeFocused();
    await type('age\n');
    await inMain('accounts.servers', [{ ...HOME, name: 'Cottage', url: A }, { ...WORK, name: 'New', url: B }, WORK]);
  });

  await test.step("another window's write does not mix with the typing", async () => {
    await show('sync.ignore');
    await retype(field('Ignore'), '*.b');
    await setInMain({ 'sync.ignore': 'theirs' });
    await answered(page);
    await type('ak\n');
    await inMain('sync.ignore', '*.bak');
  });

  await test.step('a reset can be undone, and so can Reset all', async () => {
    const words = Array.from({ length: 300 }, (_, index) => `word${index}`);
    await setInMain({ 'editor.spelling.words': words });
    await show('editor.spelling.words');
    await field('Reset Personal dictionary').click();
    await inMain('editor.spelling.words', []);
    await goTo('Sync');
    await goTo('Editor');
    await field('Undo the reset of Personal dictionary').click();
    await inMain('editor.spelling.words', words);
    await expect(field('Undo the reset of Personal dictionary')).toBeHidden();

    const before = await electron.evaluate(() => JSON.stringify(settings.get()));
    await show('network.ports.to');
    await retype(field('To'), '900\n');
    await page.getByRole('button', { name: 'Reset all' }).click();
    await page.getByRole('button', { name: 'Reset', exact: true }).click();
    await inMain('editor.spelling.words', []);
    await answered(page);
    await inMain('network.ports', { from: 700, to: 800 });
    await page.locator('[part~=undo-notice]').getByRole('button', { name: 'Undo' }).click();
    await expect.poll(() => electron.evaluate(() => JSON.stringify(settings.get()))).toBe(before);
    await expect(page.locator('[part~=undo-notice]')).toHaveCount(0);
    await expectNoComplaints(page);
  });

  await test.step('a closing window saves what was typed, without a half-composed word', async () => {
    await show('sync.ignore');
    await retype(field('Ignore'), 'last words');
    await compose(page, 'に');
    await (await electron.browserWindow(page)).evaluate((win) => win.close());
    await inMain('sync.ignore', 'last words');

    const other = await preferences.openWindow();
    await other.goTo('Accounts');
    await other.field('Add to Notebooks').click();
    await other.page.keyboard.type('diary');
    await other.page.evaluate(() => setTimeout(close));
    await inMain('accounts.notebooks.diary', { colour: '#e0823d', encrypted: false });
  });
});

test('the schema alone draws conditions, cards, variants, files and shortcuts', async ({ createApp }) => {
  const data = {
    'policy.json': { advanced: { cacheFolder: '/srv/cache' }, shortcuts: { formatting: { link: 'CmdOrCtrl+K' } } },
    'system.json': { shortcuts: { formatting: { code: 'CmdOrCtrl+E' } } },
  };
  const preferences = await openPreferences(createApp, { data });
  const { app, electron, page, row, error, field, goTo, press, choose, show, type, retype, heard, inMain, setInMain } =
    preferences;

  await test.step('a row or group shows only when its condition holds', async () => {
    await show('sync.target');
    const titles = () => page.locator('[part=title], [part=group-title]').allTextContents();
    const always = await titles();
    const added = async () => (await titles()).filter((title) => !always.includes(title));
    await choose('WebDAV');
    await expect.poll(added).toEqual(['Server', 'User', 'Password']);
    await choose('S3');
    await expect.poll(added).toEqual(['Server', 'S3', 'Bucket', 'Region', 'Access key', 'Path style']);
    await press('Tab', 'Tab');
    await type('nowhere\n');
    await expect(error('sync.server')).toContainText('Enter an address');
    await enter(field('Server'), A);
    await inMain('sync.server', A);
    await enter(field('Server'), '');
    await inMain('sync.server', '');
    await setInMain({ 'sync.target': 'none' });
    await expect.poll(added).toEqual([]);
  });

  await test.step("'manual' or a number", async () => {
    await field('Interval').selectOption('Manual');
    await inMain('sync.interval', 'manual');
    await field('Interval').selectOption('Custom');
    await inMain('sync.interval', 5);
    await show('appearance.editorWidth');
    await choose('Custom');
    await press('Tab');
    await type('20\n');
    await expect(error('appearance.editorWidth')).toHaveText('Enter 300 or more.');
    await retype(field('Editor width, Custom'), '720\n');
    await inMain('appearance.editorWidth', 720);
  });

  await test.step('cards are added, moved and removed by keyboard', async () => {
    await goTo('Accounts');
    await heard();
    await field('Add to Servers').press('Enter');
    await type('Lab\t');
    await expect(row('accounts.servers')).toContainText('Not saved until it is filled in');
    await expect(error('accounts.servers')).toBeEmpty();
    await type('lab\t');
    await expect(field('Servers, entry 3, URL')).toHaveAttribute('aria-invalid', 'true');
    expect(await heard()).toEqual([]);
    await retype(field('Servers, entry 3, URL'), `${C}\t`);
    await expect(field('Servers, entry 3, Branch')).toBeHidden();
    await press('Space');
    await expect(field('Servers, entry 3, Branch')).toBeVisible();
    const lab = { name: 'Lab', url: C, publish: true, branch: 'main' };
    await inMain('accounts.servers', [WORK, HOME, lab]);
    await field('Move entry 3 of Servers up').press('Enter');
    await expect(field('Move entry 2 of Servers up')).toBeFocused();
    await press('Enter');
    await inMain('accounts.servers', [lab, WORK, HOME]);
    await field('Remove entry 2 from Servers').press('Enter');
    await inMain('accounts.servers', [lab, HOME]);

    await field('Add to Notebooks').press('Enter');
    await type('my.diary');
    await field('Notebooks, entry 1, Encrypted').check();
    await inMain('accounts.notebooks', { 'my.diary': { colour: '#e0823d', encrypted: true } });
    await retype(field('Notebooks, key 1'), 'journal\n');
    await inMain('accounts.notebooks', { journal: { colour: '#e0823d', encrypted: true } });
    await expect(field('Notebooks, key 1')).toBeFocused();
  });

  await test.step('a union is a select with its fields, which a look at another variant does not lose', async () => {
    await show('network.proxy');
    await choose('Manual');
    await expect(field('Proxy, Port')).toHaveValue('8080');
    await retype(field('Proxy, Host'), 'proxy.example\t');
    await retype(field('Proxy, Password'), 'hunter2\n');
    const manual = { mode: 'manual', host: 'proxy.example', port: 8080, password: 'hunter2' };
    await inMain('network.proxy', manual);
    await expect(field('Proxy, Password')).toHaveAttribute('type', 'password');
    await field('Proxy').focus();
    await choose('System');
    await inMain('network.proxy', { mode: 'system' });
    await choose('Manual');
    await inMain('network.proxy', manual);
    await field('Proxy').selectOption('Script');
    await field('Timeout').focus();
    await expect(field('Proxy, Script address')).toHaveAttribute('aria-invalid', 'true');
    await field('Proxy').press('Escape');
    await expect(field('Proxy, Host')).toHaveValue('proxy.example');
  });

  await test.step('an optional object is a switch with its fields', async () => {
    await show('history.backup');
    await press('Space');
    await enter(field('Backup, Copies'), '3');
    await inMain('history.backup', { at: '02:00', copies: 3 });
    await field('Backup').uncheck();
    await inMain('history.backup', undefined);
    await expect(field('Backup, Copies')).toHaveCount(0);
  });

  await test.step('a shortcut is recorded, and its clashes are named', async () => {
    await show('shortcuts.newNotebook');
    await press('Enter', 'ControlOrMeta+Shift+F');
    await inMain('shortcuts.newNotebook', 'CmdOrCtrl+Shift+F');
    const clash = `${COMMAND_KEY}+Shift+F is used more than once`;
    await expect(row('shortcuts.search')).toContainText(`${clash}: Search; New notebook`);
    await press('Enter', 'ControlOrMeta+f', 'Enter', 'Escape');
    await expect(field('New notebook')).toBeFocused();
    await inMain('shortcuts.newNotebook', 'CmdOrCtrl+F');
    await expect(row('shortcuts.search')).not.toContainText(clash);
    await press('Space', 'ControlOrMeta+b');
    await expect(row('shortcuts.newNotebook')).toContainText('New notebook; Formatting, Bold');
    await press('Enter', 'Backspace');
    await inMain('shortcuts.newNotebook', '');
  });

  await test.step("files and folders come from the system's dialog, which opens for nothing else", async () => {
    const pick = (path) => electron.evaluate((_, given) => Object.assign(globalThis, { picked: given }).picked, path);
    await show('general.notesFolder');
    await field('Browse for Notes folder').click();
    await answered(page);
    await inMain('general.notesFolder', '/home/ada/Notes');
    await pick('/picked');
    await show('appearance.stylesheet');
    await field('Browse for Stylesheet').click();
    await inMain('appearance.stylesheet', '/picked');
    await show('network.certificates');
    await field('Add to Certificates').click();
    await field('Browse for Certificates, entry 1').click();
    await inMain('network.certificates', ['/picked']);

    const refusals = {
      'sync.ignore': 'forbidden',
      sync: 'forbidden',
      'advanced.themesFolder': 'forbidden',
      'advanced.cacheFolder': 'locked',
      'advanced.keyFile': 'unknown-path',
    };
    for (const [path, code] of Object.entries(refusals)) {
      const answer = await page.evaluate(
        (at) =>
          settings[Symbol.for('electron-settings-service.connection')]().mirror.link.ask(
            JSON.stringify(['browse', at, 0]),
          ),
        path,
      );
      expect(JSON.parse(answer).error[0], path).toBe(code);
    }
    expect(await electron.evaluate(() => dialogs)).toEqual([
      { properties: ['openDirectory', 'createDirectory'], defaultPath: '/home/ada/Notes' },
      { properties: ['openFile'], filters: [{ name: 'css', extensions: ['css'] }] },
      { properties: ['openFile'] },
    ]);
  });

  await test.step("a merged record says where each entry comes from, and stores only the user's", async () => {
    await show('shortcuts.formatting');
    const sources = row('shortcuts.formatting').locator('[part=source]');
    const stored = async () => {
      await answered(page);
      return app.stored().shortcuts.formatting;
    };
    await expect(sources).toHaveText(['', '', 'Administrator', 'Locked']);
    await expect(field('Formatting, Link')).toBeDisabled();
    await field('Formatting, Italic').click();
    await press('Alt+i');
    await setInMain({ 'shortcuts.formatting.quote': 'Alt+Q' });
    await expect(sources).toHaveText(['', 'Yours', 'Administrator', 'Locked', 'Yours']);
    await field('Reset Formatting').click();
    await field('Undo the reset of Formatting').click();
    await expect.poll(stored).toEqual({ italic: 'Alt+I', quote: 'Alt+Q' });
    await field('Reset Formatting, Italic').click();
    await expect(field('Formatting, Italic')).toHaveValue(`${COMMAND_KEY}+I`);
    expect(await stored()).toEqual({ quote: 'Alt+Q' });
  });

  await test.step("a plugin's group comes and goes, and takes no other row's typing with it", async () => {
    await show('sync.ignore');
    await retype(field('Ignore'), 'draft');
    const clock = await electron.evaluateHandle(() => loadClock());
    await expect(page.getByRole('tab', { name: 'Plugins' })).toBeVisible();
    await type('s\n');
    await inMain('sync.ignore', 'drafts');
    await goTo('Plugins');
    await expect(page.locator('[part=title]')).toHaveText(['Shown', 'Format']);
    await field('Shown').uncheck();
    await expect(page.locator('[part=title]')).toHaveText(['Shown']);
    await field('Shown').check();
    await retype(field('Format'), 'half');
    await clock.evaluate((plugin) => plugin.dispose());
    await expect(page.getByRole('tab', { name: 'Plugins' })).toHaveCount(0);
    await expect(page.getByRole('tab', { selected: true })).toHaveText('General');
  });

  await test.step('a notice offers a restart while one is due', async () => {
    const notice = page.locator('[part~=restart-notice]');
    await field('Language').selectOption('Français');
    await expect(row('general.language')).toContainText('Takes effect after a restart');
    await notice.getByRole('button', { name: 'Restart now' }).click();
    expect(await page.evaluate(() => events.splice(0))).toEqual([
      ['settings-restart', { paths: ['general.language'] }],
    ]);
    await field('Language').selectOption('English');
    await expect(notice).toHaveCount(0);
  });

  await test.step('help is an event', async () => {
    await goTo('Sync');
    await field('Help for Target').click();
    const help = { path: 'sync.target', help: 'https://example.com/help/sync' };
    expect(await page.evaluate(() => events.splice(0))).toEqual([['settings-help', help]]);
  });
  await expectNoComplaints(page);
});

test('the app adds controls, rows, choices and secrets, and all can be found', async ({ createApp }) => {
  // As electron-store leaves a file: with the defaults in it, and a key of an older version.
  const stored = { general: { timeFormat: '24h', trayIcon: true }, sync: { target: 'webdav', usr: 'ada' } };
  const script = `panel.constructor === HTMLElement && customElements.whenDefined('settings-panel').then(() => panel.show('sync.server'));`;
  const preferences = await openPreferences(createApp, { data: { 'settings.json': stored }, script });
  const { app, electron, page, row, error, field, goTo, press, choose, show, type, inMain } = preferences;
  const titles = page.locator('[part=title]');
  const find = (query) => page.getByRole('searchbox').fill(query);

  await test.step('show() opens on a row, even before the panel is drawn', async () => {
    await expect(field('Server')).toBeFocused();
    await expect(page.getByRole('tab', { selected: true })).toHaveText('Sync');
    await expect(page.locator('svg[slot="icon:sync"]')).toBeVisible();
    const [input, whole] = [await field('Server').boundingBox(), await row('sync.server').boundingBox()];
    expect(input.width).toBe(whole.width);
    await show('clear-cache');
    await expect(page.locator('#clear-cache')).toBeFocused();
  });

  await test.step('Ctrl+F works with the focus nowhere, and with Caps Lock', async () => {
    await page.evaluate(() => document.activeElement.blur());
    const session = await page.context().newCDPSession(page);
    await session.send('Input.dispatchKeyEvent', {
      type: 'rawKeyDown',
      key: 'F',
      modifiers: 2,
      windowsVirtualKeyCode: 70,
    });
    await expect(page.getByRole('searchbox')).toBeFocused();
  });

  await test.step("search covers the app's rows, a list's choices and a union's fields", async () => {
    const found = {
      'disk space': ['Clear cache'],
      german: ['Languages'],
      'script address': ['Proxy'],
      georgia: ['Font'],
      bucket: ['Bucket'],
    };
    for (const [query, wanted] of Object.entries(found)) {
      await find(query);
      await expect(titles).toHaveText(wanted);
    }
    await find('made with electron');
    await expect(page.getByText('Notes 2.0')).toBeVisible();
    await goTo('General');
    await expect(page.getByText('Notes 2.0')).toBeHidden();
    await goTo('About');
    await page.evaluate(() => {
      const link = Object.assign(document.createElement('button'), { slot: 'about', textContent: 'Read' });
      link.dataset.title = 'Licences';
      panel.append(link);
    });
    await expect(titles).toHaveText(['Licences']);
    await page.evaluate(() => panel.lastElementChild.remove());
    await expect(titles).toHaveCount(0);
  });

  await test.step('only a value that differs from its default is changed, and an unknown key is no alarm', async () => {
    expect(await page.evaluate(() => settings.problems.map(({ code }) => code))).toEqual(['unknown-key']);
    await expect(page.getByRole('alert')).toBeEmpty();
    await page.getByRole('button', { name: 'Changed only' }).click();
    await expect(titles).toHaveText(['Tray icon', 'Target']);
    await field('Reset Tray icon').click();
    await field('Undo the reset of Tray icon').click();
    await inMain('general.trayIcon', true);
    await find('sync target');
    await expect(titles).toHaveText(['Target']);
    await goTo('General');
    await expect(page.locator('[part=changed]:visible')).toHaveCount(1);
  });

  await test.step("a control of the app's own sets, hears, is refused, locked and let go", async () => {
    await goTo('Appearance');
    const dial = row('appearance.zoom').locator('fieldset button');
    await dial.click();
    await inMain('appearance.zoom', 150);
    await preferences.setInMain({ 'appearance.zoom': 180 });
    await expect(dial).toHaveText('180 %');
    await dial.click();
    await expect(error('appearance.zoom')).toContainText('200');
    await expect(dial).toHaveText('180 %');
    fs.writeFileSync(app.dataFile('policy.json'), '{ "appearance": { "zoom": 50 } }');
    await expect(dial).toHaveText('50 %, locked');
    await expect(dial).toBeDisabled();
    const aborted = () => page.evaluate(() => dials.at(-1).signal.aborted);
    expect(await aborted()).toBe(false);
    await goTo('Editor');
    expect(await aborted()).toBe(true);
  });

  await test.step('choices come at run time, and a stored one that is not offered is kept', async () => {
    const offer = (microphones) =>
      page.evaluate(
        (list) => Object.assign(panel, { choices: { ...panel.choices, 'editor.microphone': list } }).id,
        microphones,
      );
    await field('Microphone').focus();
    await offer([{ value: 'usb-1', label: 'Headset' }]);
    await expect(field('Microphone').getByRole('option')).toHaveText(['System default', 'Headset']);
    await choose('Headset');
    await inMain('editor.microphone', 'usb-1');
    await offer([]);
    await expect(field('Microphone').locator(':checked')).toHaveText('usb-1 (not available)');
    await answered(page);
    await inMain('editor.microphone', 'usb-1');
    const wrong = page.evaluate(() => Object.assign(panel, { choices: { 'appearance.font': 'Inter' } }));
    await expect(wrong).rejects.toThrow('Give `choices` as');
  });

  await test.step('a secret is saved, replaced and removed, and never shown', async () => {
    const secret = () => electron.evaluate(() => secrets.get('syncPassword'));
    const status = page.getByRole('group', { name: 'Password' }).locator('[part=source]');
    await show('syncPassword');
    await expect(status).toHaveText('Not saved');
    await type('first\n');
    await expect(status).toHaveText('Saved');
    await expect(field('Password, Replace')).toBeFocused();
    await expect(page.locator('input[type=password]')).toHaveValue('');
    await press('Enter');
    await type('half');
    await press('Escape');
    expect(await secret()).toBe('first');
    await press('Enter');
    await type('second\n');
    await expect.poll(secret).toBe('second');
    await field('Password, Remove').click();
    await expect(status).toHaveText('Not saved');
    expect(await secret()).toBeUndefined();
    await expectNoComplaints(page);
  });

  await test.step('a control that nobody knows is warned of, and gets the usual one', async () => {
    await page.evaluate(() => Object.assign(panel, { controls: {} }).show('appearance.zoom'));
    await expect(page.getByRole('slider', { name: 'Zoom' })).toBeVisible();
    expect(await page.evaluate(() => complaints)).toEqual([
      expect.stringMatching(/"appearance.zoom".*unknown control "dial"/),
    ]);
  });
});

test('a hundred rows pass axe-core light, dark, narrow, right-to-left and in German, with no JSON', async ({
  createApp,
}) => {
  const stored = {
    general: { trayIcon: true },
    appearance: { editorWidth: 720 },
    sync: { target: 'webdav', server: 'https://cloud.example.com/remote.php/dav/files/ada/Notes' },
    accounts: { notebooks: { diary: {} } },
    network: {
      proxy: { mode: 'manual', host: 'proxy.example', password: 'hunter2' },
      certificates: ['/etc/ssl/office.pem'],
    },
    history: { backup: {} },
    shortcuts: { syncNow: 'CmdOrCtrl+B' },
  };
  const { page, error, field, goTo, setInMain } = await openPreferences(createApp, {
    data: { 'settings.json': stored },
    script: `import { de } from 'electron-settings-service/panel/de'; globalThis.de = de;`,
  });
  await setInMain({ 'advanced.hardwareAcceleration': false });
  await goTo('Accounts');
  await enter(field('Servers, entry 1, URL'), 'work');
  await expect(error('accounts.servers')).not.toBeEmpty();

  // Every path has a dot.
  await page.setViewportSize({ width: 860, height: 9000 });
  await page.getByRole('searchbox').fill('.');
  await expect.poll(() => page.locator('[data-path]').count()).toBeGreaterThanOrEqual(90);
  await expect(page.getByRole('button', { name: 'Show more' })).toBeHidden();
  await expect(page.locator('.json')).toHaveCount(0);

  for (const [colorScheme, width, dir] of [
    ['light', 860, 'ltr'],
    ['dark', 340, 'rtl'],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 12_000 });
    await page.evaluate((given) => document.documentElement.setAttribute('dir', given), dir);
    await audit(page);
    await expect(field('Ignore')).toHaveValue('*.tmp');
    await expect(field('Ignore')).toHaveCSS('direction', 'ltr');
  }

  // Its words are the longest, so it is the likeliest not to fit a narrow window.
  await page.evaluate(() => {
    document.dir = 'ltr';
    panel.text = de;
  });
  await expect(page.locator('[part=panel]')).toHaveAttribute('lang', 'de');
  await expect.poll(() => page.locator('[data-path]').count()).toBeGreaterThanOrEqual(90);
  await audit(page);
});
