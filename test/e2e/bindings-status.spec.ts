import fs from 'node:fs';
import { expect, test } from './support/app.ts';
import { VUE_FLAGS } from './support/binding-pages.ts';
import { STATUS_FORMS } from './support/status-pages.ts';
import { expectInMain, expectNoComplaints, RECORD_COMPLAINTS } from './support/watched-page.ts';

const MAIN = `
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import * as z from 'zod';
const conditions = { when: { not: { path: 'account', is: 'none' } }, enabledWhen: { path: 'account', is: 'own' } };
const schema = z.object({
  account: z.enum(['none', 'guest', 'own']).default('none'),
  name: z.string().min(3).default('Ada').meta({ title: 'Your name', ...conditions }),
});
const policyFile = process.env.TEST_USER_DATA + '/policy.json';
globalThis.settings = createSettings(defineSettings({ schema }), { logger, policyFile });
`;

const PAGE = `
import { connectSettings } from 'electron-settings-service/renderer';
import { start } from './form.jsx';
${RECORD_COMPLAINTS}
globalThis.settings = connectSettings();
start(document.body.appendChild(document.createElement('div')));
`;

const TOO_SHORT = 'Enter at least 3 characters.';

for (const [binding, files] of Object.entries(STATUS_FORMS)) {
  test(`${binding} has a description, a status and a draft`, async ({ createApp }) => {
    const app = createApp({ main: MAIN, page: PAGE, files, bundle: { jsx: 'automatic', define: VUE_FLAGS } });
    fs.writeFileSync(app.dataFile('policy.json'), '{}');
    const electron = await app.launch();
    const page = await electron.open();
    const [live, staged] = [page.locator('#live'), page.locator('#staged')];
    const expectLive = ({ error = null, locked = false, changed = false }) =>
      expect(page.locator('#live-status')).toHaveText(JSON.stringify([error, locked, changed]));
    const expectDraft = ({ error = null, dirty = false }) =>
      expect(page.locator('#draft-status')).toHaveText(JSON.stringify([error, dirty, error ? 1 : 0]));
    await expect(page.locator('h1')).toHaveText('Your name');

    await test.step('its conditions follow the setting that they name', async () => {
      await expect(page.locator('#conditions')).toHaveText('[false,false]');
      await electron.evaluate(() => settings.set('account', 'guest'));
      await expect(page.locator('#conditions')).toHaveText('[true,false]');
      await electron.evaluate(() => settings.set('account', 'own'));
      await expect(page.locator('#conditions')).toHaveText('[true,true]');
    });

    await test.step('reset() goes back to the default, and drops refused text', async () => {
      await live.fill('Grace');
      await expectLive({ changed: true });
      for (const changed of [true, false]) {
        await live.fill('x');
        await expectLive({ error: TOO_SHORT, changed });
        await page.locator('#reset').click();
        await expect(live).toHaveValue('Ada');
        await expectLive({});
      }
    });

    await test.step('text that is still being typed makes a draft dirty, and is committed with it', async () => {
      await expectDraft({});
      await staged.fill('Grace');
      await expectDraft({ dirty: true });
      await expect(live).toHaveValue('Ada');
      await page.evaluate(() => draft.commit());
      await expectInMain(electron, 'name', 'Grace');
      await expectDraft({});
    });

    await test.step('a bad field shows its error, until the draft is discarded', async () => {
      await staged.fill('x');
      await live.focus();
      await expectDraft({ error: TOO_SHORT, dirty: true });
      await staged.fill('xy');
      await page.evaluate(() => draft.discard());
      await expect(staged).toHaveValue('Grace');
      await expectDraft({});
    });

    await test.step('hears of a policy that locks the present value, and of its end', async () => {
      await live.fill('x');
      await expectLive({ error: TOO_SHORT, changed: true });
      fs.writeFileSync(app.dataFile('policy.json'), '{ "name": "Grace" }');
      await expectLive({ locked: true });
      await expect(live).toHaveValue('Grace');
      fs.writeFileSync(app.dataFile('policy.json'), '{}');
      await expectLive({ changed: true });
    });
    await expectNoComplaints(page);
  });
}
