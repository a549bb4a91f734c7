import { expect, test } from './support/app.ts';
import { audit, enter, openPanel, schemaOf } from './support/panel.ts';
import { answered, expectNoComplaints } from './support/watched-page.ts';

test('conditions hide or grey a row, and search says what turns it on', async ({ createApp }) => {
  const schema = schemaOf(`
    tray: z.boolean().default(false),
    mode: z.enum(['off', 'quiet', 'loud']).default('off'),
    badge: z.boolean().default(false).meta({ when: { any: [{ path: 'tray', is: true }, { path: 'mode', is: 'loud' }] } }),
    trial: z.boolean().default(false).meta({ hidden: true }),
    trialBadge: z.boolean().default(false).meta({ when: { path: 'trial', is: true } }),
    sound: z.object({ volume: z.int().default(3) }).meta({ enabledWhen: { not: { path: 'mode', is: 'off' } } }),
    rules: z.array(z.object({ on: z.boolean(), days: z.int().meta({ enabledWhen: { path: 'on', is: true } }) }))
      .default([{ on: false, days: 1 }])`);
  const children = `<span slot="sound" data-title="Sample"><button>Play</button><button>Stop</button></span>`;
  const { page, row, field, goTo, inMain, setInMain } = await openPanel(createApp, { schema, children });
  await expect(row('badge')).toHaveCount(0);
  await expect(field('Rules, entry 1, Days')).toBeDisabled();
  await field('Rules, entry 1, On').check();
  await expect(field('Rules, entry 1, Days')).toBeEnabled();

  await page.getByRole('searchbox').fill('badg');
  await expect(row('badge').locator('mark')).toHaveText('Badg');
  // Nothing in the panel could turn this one on.
  await expect(row('trialBadge')).toHaveCount(0);
  await expect(field('Badge')).toBeDisabled();
  await expect(field('Badge')).toHaveAccessibleDescription(/Available when “Tray” is on, or “Mode” is Loud\./);
  await audit(page);
  await page.getByRole('button', { name: 'Go to “Tray”' }).click();
  await page.keyboard.press('Space');
  await expect(field('Badge')).toBeEnabled();
  await expect(page.locator('mark')).toHaveCount(0);

  await page.getByRole('searchbox').fill('volume');
  await expect(row('sound.volume')).toContainText('Available when “General › Mode” is not Off.');
  await goTo('Sound');
  await expect(field('Volume')).toBeDisabled();
  await expect(page.locator('[part~=own-row] [inert]')).toHaveCount(1);
  await setInMain({ mode: 'quiet' });
  await expect(page.locator('[inert]')).toHaveCount(0);

  await test.step('a row is not greyed under the typing', async () => {
    await field('Volume').fill('1');
    await setInMain({ mode: 'off' });
    await answered(page);
    await page.keyboard.type('2\n');
    await inMain('sound.volume', 12);
    await expect(field('Volume')).toBeDisabled();
  });

  await test.step("two of the app's buttons in one row look like the panel's", async () => {
    const looks = (name) =>
      page
        .locator('button', { hasText: name })
        .first()
        .evaluate((button) => {
          const { border, borderRadius, backgroundColor, font, height, padding } = getComputedStyle(button);
          return { border, borderRadius, backgroundColor, font, height, padding };
        });
    for (const name of ['Play', 'Stop']) expect(await looks(name)).toEqual(await looks('Reset all'));
    await page.evaluate(() => panel.remove());
    expect(await page.evaluate(() => document.adoptedStyleSheets.length)).toBe(0);
  });
  await expectNoComplaints(page);
});

test('choices are checkboxes, radio buttons and percentages, also in German', async ({ createApp }) => {
  const schema = schemaOf(`
    days: z.array(z.enum(['mon', 'tue', 'wed'])).max(2).default(['wed']).meta({ labels: { mon: 'Monday' } }),
    quality: z.enum(['auto', '1080', '720']).default('auto')
      .meta({ control: 'radio', labels: [['auto', 'Auto'], ['1080', '1080p'], ['720', '720p']] }),
    opacity: z.number().min(0.1).lt(1).default(0.07 + 0.5).meta({ control: 'percent' }),
    speed: z.literal([0.5, 1.5]).default(1.5).meta({ unit: 'times' }),
    delay: z.number().min(0.5).default(1.5).meta({ unit: 'times', placeholder: 'none' }),
    keys: z.record(z.string(), z.string()).default({ erase: 'Shift+Delete' }).meta({ control: 'shortcut' })`);
  const script = `import { de } from 'electron-settings-service/panel/de'; globalThis.de = de;`;
  const { page, row, error, field, press, inMain } = await openPanel(createApp, { schema, script });

  await field('Monday').check();
  await inMain('days', ['mon', 'wed']);
  await field('Tue').click();
  await expect(error('days')).toHaveText('Keep at most 2 entries.');
  await expect(field('Tue')).not.toBeChecked();

  await expect(page.getByRole('radiogroup', { name: 'Quality' }).locator('label')).toHaveText([
    'Auto',
    '1080p',
    '720p',
  ]);
  await field('720p').check();
  await inMain('quality', '720');
  await field('Reset Quality').click();
  await expect(field('Auto')).toBeChecked();

  await expect(field('Opacity')).toHaveValue('57');
  await enter(field('Opacity'), '5');
  await expect(error('opacity')).toHaveText('Enter 10 or more.');
  await enter(field('Opacity'), '100');
  await expect(error('opacity')).toHaveText('Enter less than 100.');
  await enter(field('Opacity'), '29');
  await inMain('opacity', 0.29);
  await audit(page);

  await page.evaluate(() => {
    const own = { times: 'mal', none: 'keine', erase: 'Löschen' };
    const translate = (_path, given) => own[given];
    panel.text = { ...de, unit: translate, placeholder: translate, recordKey: translate };
  });
  await expect(page.locator('[part=panel]')).toHaveAttribute('lang', 'de');
  await expect(field('Speed').getByRole('option')).toHaveText(['0,5 mal', '1,5 mal']);
  await expect(field('Delay')).toHaveValue('1,5');
  await expect(field('Delay')).toHaveAttribute('placeholder', 'keine');
  await expect(row('delay')).toContainText('mal');
  await expect(field('Keys, Löschen')).toHaveValue('Umschalt+Entf');
  await enter(field('Delay'), '0,1');
  await expect(error('delay')).toHaveText('Geben Sie mindestens 0,5 ein.');
  await press('Escape');
  await field('Tue').click();
  await expect(error('days')).toHaveText('Behalten Sie höchstens 2 Einträge.');
  await expectNoComplaints(page);
});

test('a problem or a refused edit leads to its row, and no click moves its own row', async ({ createApp }) => {
  const schema = schemaOf(`
    ...Object.fromEntries([1, 2, 3].map((n) => ['above' + n, z.int().default(n).meta({ when: { path: 'toggle', is: true } })])),
    toggle: z.boolean().default(true).meta({ restart: true, title: 'A switch whose title just fills its line' }),
    ...Object.fromEntries(Array.from({ length: 12 }, (_, n) => ['below' + n, z.int().default(n).meta({ when: { path: 'toggle', is: true } })])),
    ...Object.fromEntries(['appearance', 'notifications', 'synchronisation', 'accessibility'].map((name) => [name, z.object({ size: z.int().min(1).default(1) })]))`);
  const data = { 'settings.json': '{ "notifications": { "size": "large" } }' };
  const { page, row, field, goTo } = await openPanel(createApp, { schema, data });
  await page.setViewportSize({ width: 380, height: 600 });
  const frame = () => page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  async function expectStillAfterClick(control, path) {
    const tops = async () => [(await row(path).boundingBox()).y, (await row(path).locator('input').boundingBox()).y];
    await control.hover();
    const before = await tops();
    await control.click();
    await answered(page);
    await frame();
    for (const [index, top] of (await tops()).entries()) expect(Math.abs(top - before[index])).toBeLessThan(1);
  }

  await test.step('narrow, the sections wrap and do not scroll', async () => {
    const overflow = (tabs) => [tabs.scrollWidth - tabs.clientWidth, tabs.scrollHeight - tabs.clientHeight];
    expect(await page.getByRole('tablist').evaluate(overflow)).toEqual([0, 0]);
  });

  await test.step('the banner leads to the row, which stays when its reset takes the banner away', async () => {
    await expect(page.locator('[part=problem]')).toHaveText(
      'The saved value of “Size” could not be used. Go to “Size”',
    );
    await page.getByRole('button', { name: 'Go to “Size”' }).click();
    await expect(row('notifications.size').locator('input')).toBeFocused();
    await expectStillAfterClick(field('Reset Size'), 'notifications.size');
    await expect(page.getByRole('alert')).toBeEmpty();
  });

  await test.step('a section with a refused edit is marked', async () => {
    await enter(field('Size'), '0');
    await goTo('General');
    await expect(page.locator('[role=tab][data-refused]')).toHaveText('Notifications');
    await expect(page.getByRole('tab', { name: 'Notifications' })).toHaveAccessibleDescription(/could not be saved/);
    await goTo('Notifications');
    await field('Size').press('Escape');
    await expect(page.locator('[data-refused]')).toHaveCount(0);
  });

  await test.step('a switch stays while rows around it go and come, and it gains a badge and a note', async () => {
    await goTo('General');
    await page.locator('[part=content]').evaluate((content) => content.scrollTo(0, 100));
    for (const count of [1, 16, 1]) {
      await expectStillAfterClick(page.getByRole('switch'), 'toggle');
      await expect(page.locator('[data-path]')).toHaveCount(count);
    }
  });
  await expectNoComplaints(page);
});

test('it takes a draft in place of a store', async ({ createApp }) => {
  const schema = schemaOf(`
    name: z.string().min(2).default('Ada'),
    size: z.int().default(1),
    accounts: z.array(z.object({ host: z.string().min(1), user: z.string() })).default([]),
    range: z.object({ low: z.int().default(1), high: z.int().default(5) }).refine(({ low, high }) => low <= high, 'Low is above high.')`);
  const script = `import { createDraft } from 'electron-settings-service/renderer';
    panel.settings = globalThis.draft = createDraft(settings);`;
  const accounts = [
    { host: 'work', user: 'u', password: 'PW' },
    { host: 'home', user: 'u' },
  ];
  const data = { 'settings.json': JSON.stringify({ accounts }) };
  const { app, page, error, field, goTo, inMain, setInMain } = await openPanel(createApp, { schema, script, data });
  const commit = () =>
    page.evaluate(() =>
      draft.commit().then(
        () => 'saved',
        ({ userMessage }) => userMessage,
      ),
    );
  const isDirty = () => page.evaluate(() => draft.dirty);

  await test.step('typing makes it dirty, a bad field blocks the commit, and discard clears both', async () => {
    await field('Size').fill('many');
    expect(await isDirty()).toBe(true);
    expect(await commit()).toBe('Enter a number.');
    await enter(field('Name'), 'x');
    await expect(error('name')).toHaveText('Enter at least 2 characters.');
    await expect(field('Name')).toHaveAttribute('aria-invalid', 'true');
    await expect(page.locator('[data-refused]')).toHaveText('General');
    await field('Remove entry 2 from Accounts').click();
    await expect(page.locator('[part~=undo-notice]')).toBeVisible();
    await page.evaluate(() => draft.discard());
    await expect(field('Size')).toHaveValue('1');
    await expect(field('Name')).toHaveValue('Ada');
    await expect(page.locator('[part=card-title]')).toHaveText(['work', 'home']);
    await expect(page.locator('[data-refused], [aria-invalid], [part~=undo-notice]')).toHaveCount(0);
    expect(await isDirty()).toBe(false);
  });

  await test.step("a refinement's error is shown until the values fit", async () => {
    await goTo('Range');
    await enter(field('Low'), '9');
    await expect(page.getByText('Low is above high.')).toHaveCount(1);
    await enter(field('High'), '10');
    await expect(page.getByText('Low is above high.')).toHaveCount(0);
    await inMain('range', { low: 1, high: 5 });
  });

  await test.step("commit saves what is typed too, keeps a renamed card's item, and another window's change", async () => {
    await goTo('General');
    await enter(field('Accounts, entry 1, Host'), '');
    await expect(field('Accounts, entry 1, Host')).toHaveAttribute('aria-invalid', 'true');
    await enter(field('Accounts, entry 1, Host'), 'office');
    await setInMain({ size: 7, 'accounts.1.user': 'theirs' });
    await field('Name').fill('Grace');
    expect(await commit()).toBe('saved');
    await answered(page);
    expect(app.stored()).toMatchObject({
      name: 'Grace',
      size: 7,
      range: { low: 9, high: 10 },
      accounts: [
        { host: 'office', user: 'u', password: 'PW' },
        { host: 'home', user: 'theirs' },
      ],
    });
    expect(await isDirty()).toBe(false);
  });
  await expectNoComplaints(page);
});

test('a colour keeps its notation, a long choice leaves its label room, and a card names no key', async ({
  createApp,
}, testInfo) => {
  const schema = schemaOf(`
    shadow: z.string().default('rgba(255, 255, 255, 0.6)').meta({ control: 'color' }),
    tint: z.string().default('rgb(1 2 3 / 50%)').meta({ control: 'color' }),
    accent: z.string().default('#0f08').meta({ control: 'color' }),
    email: z.literal('octo@corp.example (a rather long name of a company server)').or(z.string()).default(''),
    rules: z.array(z.object({ name: z.string(), isOn: z.boolean().refine((on) => on, 'Keep it on.') })).default([{ name: 'A', isOn: true }])`);
  const { page, row, error, field, inMain } = await openPanel(createApp, { schema });

  await expect(field('Pick Shadow')).toHaveValue('#ffffff');
  await expect(field('Pick Accent')).toHaveValue('#00ff00');
  expect(await field('Shadow').evaluate((input) => input.scrollWidth - input.clientWidth)).toBe(0);
  await field('Pick Shadow').fill('#07c556');
  await inMain('shadow', 'rgba(7, 197, 86, 0.6)');
  await field('Pick Accent').fill('#07c556');
  await inMain('accent', '#07c556');
  await field('Pick Tint').fill('#07c556');
  await inMain('tint', '#07c556');

  expect(
    await row('email')
      .locator('[part=title]')
      .evaluate((label) => label.getClientRects().length),
  ).toBe(1);
  await row('rules').getByRole('switch').click();
  await expect(error('rules')).toHaveText('Keep it on.');
  await audit(page);
  await page.screenshot({ path: testInfo.outputPath('rows.png'), animations: 'disabled' });
  await expectNoComplaints(page);
});
