import { expect, test } from './support/app.ts';
import { audit, COMMAND_KEY, enter, openPanel, schemaOf } from './support/panel.ts';
import { answered, expectNoComplaints } from './support/watched-page.ts';

const ACCOUNTS = `accounts: z
  .array(z.object({ user: z.string(), host: z.string().trim().min(1), tags: z.array(z.string()).default([]) }))
  .default([]).meta({ itemId: 'host' })`;
const account = (host, more = {}) => ({ user: 'u', host, tags: [], ...more });

test('cards are titled, collapsed, renamed, removed and brought back', async ({ createApp }) => {
  const schema = schemaOf(`name: z.string().default('Ada'), ${ACCOUNTS},
    keys: z.array(z.object({ id: z.string().meta({ hidden: true }), pin: z.string().meta({ control: 'password' }), note: z.string() }))
      .default([{ id: 'f3a9', pin: '1234', note: 'Laptop' }])`);
  const accounts = [account('work', { password: 'PW' }), account('home'), account('lab')];
  const data = { 'settings.json': JSON.stringify({ accounts }) };
  const { app, page, row, field, press, inMain, setInMain } = await openPanel(createApp, { schema, data });
  const titles = row('accounts').locator('[part=card-title]');
  const notice = page.locator('[part~=undo-notice]');

  await test.step('a title is the id, but never a hidden field or a password', async () => {
    await expect(titles).toHaveText(['work', 'home', 'lab']);
    await expect(row('keys').locator('[part=card-title]')).toHaveText('Laptop');
  });

  await test.step('a card whose id is edited keeps its keys outside the schema, and the focus', async () => {
    await enter(field('Accounts, entry 1, Host'), ' office ');
    await expect(titles).toHaveText(['office', 'home', 'lab']);
    await expect(field('Accounts, entry 1, Host')).toBeFocused();
    await field('Add to Accounts, entry 1, Tags').click();
    await enter(field('Accounts, entry 1, Tags, entry 1'), 'vpn');
    await field('Move entry 1 of Accounts down').click();
    await inMain('accounts.1.host', 'office');
    await answered(page);
    expect(app.stored().accounts).toEqual([
      account('home'),
      account('office', { tags: ['vpn'], password: 'PW' }),
      account('lab'),
    ]);
  });

  await test.step('a card collapses, unless it has a refused field', async () => {
    const toggle = page.getByRole('button', { name: 'lab', exact: true });
    await enter(field('Accounts, entry 3, Host'), '');
    await expect(field('Accounts, entry 3, Host')).toHaveAttribute('aria-invalid', 'true');
    await toggle.click();
    await field('Accounts, entry 3, Host').press('Escape');
    await expect(field('Accounts, entry 3, Host')).not.toHaveAttribute('aria-invalid');
    await toggle.click();
    await expect(toggle).toHaveAttribute('aria-expanded', 'false');
    await expect(field('Accounts, entry 3, Host')).toBeHidden();
    await audit(page);
  });

  await test.step('a double click removes one card, and Ctrl+Z brings that back and nothing else', async () => {
    await field('Name').selectText();
    await page.keyboard.type('Grace\n');
    const button = await field('Remove entry 1 from Accounts').boundingBox();
    await page.mouse.move(button.x + 9, button.y + 9);
    for (const clickCount of [1, 2]) {
      await page.mouse.down({ clickCount });
      await page.mouse.up({ clickCount });
      await answered(page);
    }
    await expect(titles).toHaveText(['office', 'lab']);
    await expect(notice).toContainText('“home” was removed.');
    await press('ControlOrMeta+z');
    await expect(titles).toHaveText(['home', 'office', 'lab']);
    await press('ControlOrMeta+z');
    await expect(field('Name')).toHaveValue('Grace');
    await expect(notice).toHaveCount(0);
  });

  await test.step('in a field, Ctrl+Z still takes back its own typing', async () => {
    await field('Name').selectText();
    await page.keyboard.insertText('Hopper');
    await press('ControlOrMeta+z');
    await expect(field('Name')).toHaveValue('Grace');
  });

  await test.step('Undo works from elsewhere, one removal at a time, and keeps what has changed since', async () => {
    await field('Remove entry 1 from Accounts').click();
    await expect(titles).toHaveCount(2);
    await field('Remove entry 2 from Accounts').click();
    await expect(titles).toHaveCount(1);
    await setInMain({ 'accounts.0.user': 'theirs' });
    await page.getByRole('searchbox').fill('laptop');
    await expect(page.locator('[part=title]')).toHaveText(['Keys']);
    await notice.getByRole('button', { name: 'Undo' }).click();
    await expect(notice).toContainText('“home” was removed.');
    await notice.getByRole('button', { name: 'Undo' }).click();
    await inMain('accounts', [account('home'), account('office', { user: 'theirs', tags: ['vpn'] }), account('lab')]);
  });

  await test.step('search finds a card in a long list, and marks its title', async () => {
    await setInMain({ accounts: Array.from({ length: 200 }, (_, index) => account(`host${index}`)) });
    await answered(page);
    await page.getByRole('searchbox').fill('HOST150');
    await expect(titles).toHaveText(['host150']);
    await expect(row('accounts').locator('mark')).toHaveText(['host150']);
    await enter(field('Accounts, entry 151, Host'), 'renamed');
    await inMain('accounts.150.host', 'renamed');
    await expect(titles).toHaveText(['renamed']);
  });
  await expectNoComplaints(page);
});

test('Enter starts the next entry of a list of texts, which can be reordered', async ({ createApp }) => {
  const schema = schemaOf(`words: z.array(z.string()).default(['one', 'three']), name: z.string().default('')`);
  const { page, row, field, inMain } = await openPanel(createApp, { schema });
  await field('Add to Words').click();
  await page.keyboard.type('four\nfive\n\n');
  await inMain('words', ['one', 'three', 'four', 'five']);
  await field('Words, entry 1').press('Enter');
  await page.keyboard.type('two\n');
  await field('Name').click();
  await expect(row('words').getByRole('textbox')).toHaveCount(5);
  await field('Move entry 5 of Words up').click();
  await inMain('words', ['one', 'two', 'three', 'five', 'four']);
  await expectNoComplaints(page);
});

test("search finds a record's key or a list's text, and shows only that entry", async ({ createApp }) => {
  const schema = schemaOf(
    `name: z.string().default(''), zoom: z.record(z.string(), z.number()).default({ wiki: 2, mail: 3 }),
    hosts: z.array(z.string()).default(['example.org', 'example.net'])`,
  );
  const { page, row } = await openPanel(createApp, { schema });
  await page.getByRole('searchbox').fill('mail');
  await expect(page.locator('[part=title]')).toHaveText(['Zoom']);
  await expect(row('zoom').getByRole('spinbutton')).toHaveValue('3');
  await page.getByRole('searchbox').fill('.net');
  await expect(row('hosts').getByRole('textbox')).toHaveValue('example.net');
});

test('shortcuts are a list of named commands with key caps', async ({ createApp }) => {
  const schema = schemaOf(`keys: z.record(z.string(), z.string())
    .default({ newTab: 'CmdOrCtrl+T', closeTab: 'CmdOrCtrl+W', 'view.zoomIn': 'Alt+Up' })
    .meta({ control: 'shortcut', labels: { quit: 'Exit' } })`);
  const { page, row, field, press, inMain } = await openPanel(createApp, { schema });
  const names = page.locator('[part=entry-name]:visible');
  const line = (name) => page.locator('[part=entry]', { hasText: new RegExp(`^${name}`) });
  await expect(names).toHaveText(['New tab', 'Close tab', 'View: Zoom in', 'Exit']);
  await expect(line('New tab').locator('kbd')).toHaveText([COMMAND_KEY, 'T']);
  await expect(row('keys').getByRole('button')).toHaveCount(0);

  await field('Keys, Exit').click();
  await press('ControlOrMeta+w');
  await inMain('keys.quit', 'CmdOrCtrl+W');
  const clash = `${COMMAND_KEY}+W is used more than once: Keys, Close tab; Keys, Exit`;
  await expect(page.locator('[part=clash]')).toHaveText(['', clash, '', clash]);
  await audit(page);

  await page.getByRole('searchbox').fill('zoom');
  await expect(names).toHaveText(['View: Zoom in']);
  await page.getByRole('searchbox').fill(`${COMMAND_KEY}+w`);
  await expect(names).toHaveText(['Close tab', 'Exit']);
  await expect(line('Exit').locator('[part~=match]')).toHaveText([COMMAND_KEY, 'W']);

  await field('Reset Keys, Exit').click();
  await inMain('keys.quit', undefined);
  await expect(page.locator('[data-clash]')).toHaveCount(0);
  await press('ControlOrMeta+z');
  await inMain('keys.quit', 'CmdOrCtrl+W');
  await expectNoComplaints(page);
});

test('a list of a fixed length can be edited and reordered, and offers neither Add nor Remove', async ({
  createApp,
}) => {
  const schema = schemaOf(`order: z.array(z.string()).length(2).default(['albums', 'songs'])`);
  const { page, row, field, inMain } = await openPanel(createApp, { schema });
  await page.getByRole('button', { name: 'Move entry 1 of Order down' }).click();
  await inMain('order', ['songs', 'albums']);
  await field('Order, entry 2').fill('artists');
  await page.keyboard.press('Enter');
  await inMain('order', ['songs', 'artists']);
  await expect(row('order').getByRole('textbox')).toHaveCount(2);
  await expect(row('order').getByRole('button', { name: /^(Add|Remove)/ })).toHaveCount(0);
});
