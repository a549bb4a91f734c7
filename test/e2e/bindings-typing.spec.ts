// How a binding tells typing from clicking, in the page's own window and in a portal's.
import { expect, test } from './support/app.ts';
import { answered, expectInMain, expectNoComplaints, RECORD_COMPLAINTS } from './support/watched-page.ts';

const MAIN = `
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import * as z from 'zod';
const schema = z.object({
  name: z.string().min(3).default('abc'),
  title: z.string().default(''),
  font: z.string().default(''),
  days: z.int().default(5),
});
globalThis.settings = createSettings(defineSettings({ schema }), { logger });
globalThis.titles = [];
settings.subscribe('title', (title) => titles.push(title));
`;

const PAGE = `
import { useSetting } from 'electron-settings-service/react';
import { connectSettings } from 'electron-settings-service/renderer';
import { createPortal } from 'react-dom';
import { createRoot } from 'react-dom/client';
${RECORD_COMPLAINTS}
globalThis.settings = connectSettings();

function Form() {
  const [name, setName] = useSetting(settings, 'name');
  const [title, setTitle] = useSetting(settings, 'title', { commit: 'blur' });
  const [font, setFont] = useSetting(settings, 'font', { commit: 'blur' });
  const [days, setDays] = useSetting(settings, 'days', { commit: 'blur' });
  return <>
    <input id="name" value={name} onChange={(e) => setName(e.target.value)} />
    <input id="title" value={title} onChange={(e) => setTitle(e.target.value)} />
    <input id="days" type="number" value={days} onChange={(e) => setDays(e.target.valueAsNumber)} />
    <input id="font" value={font} onChange={(e) => setFont(e.target.value)} onKeyDown={(e) => e.key === 'Enter' && setFont('Mono')} />
    {/* As in every autocomplete, the field keeps the focus while an option is clicked. */}
    <div id="option" onMouseDown={(e) => e.preventDefault()} onClick={() => setFont('Serif')}>Serif</div>
  </>;
}
const root = createRoot(document.body.appendChild(document.createElement('div')));
globalThis.drawHere = () => root.render(<Form />);
globalThis.drawInPortal = () => root.render(createPortal(<Form />, window.open('').document.body));
`;

for (const where of ['the page', 'a portal into a child window']) {
  test(`React tells typing from clicking in ${where}`, async ({ createApp }) => {
    const electron = await createApp({ main: MAIN, page: PAGE, bundle: { jsx: 'automatic' } }).launch();
    const page = await electron.open();
    const opened = where === 'the page' ? page : electron.waitForEvent('window');
    await page.evaluate(where === 'the page' ? 'drawHere()' : 'drawInPortal()');
    const form = await opened;
    async function typeSlowly(text) {
      for (const key of text) {
        await form.keyboard.type(key);
        await answered(page);
      }
    }

    await test.step('keeps text that is too short on its way to a longer one', async () => {
      await form.locator('#name').selectText();
      await typeSlowly('xyz');
      await expect(form.locator('#name')).toHaveValue('xyz');
      await expectInMain(electron, 'name', 'xyz');
    });

    await test.step("with commit: 'blur', holds typed text", async () => {
      await form.locator('#title').focus();
      await typeSlowly('one');
      await form.locator('#font').focus();
      await answered(page);
      expect(await electron.evaluate(() => titles)).toEqual(['one']);
    });

    await test.step('saves an option that is clicked, or chosen with Enter', async () => {
      await typeSlowly('Se');
      await form.locator('#option').click();
      await expectInMain(electron, 'font', 'Serif');
      await expect(form.locator('#font')).toBeFocused();
      await typeSlowly('x\n');
      await expectInMain(electron, 'font', 'Mono');
    });

    await test.step('saves a click on a spin button', async () => {
      const days = form.locator('#days');
      await days.hover();
      await days.click({ position: { x: (await days.boundingBox()).width - 10, y: 4 } });
      await expectInMain(electron, 'days', 6);
      await expect(days).toBeFocused();
    });
    await expectNoComplaints(page);

    await test.step('saves held text as its window closes', async () => {
      await form.locator('#title').fill('last words');
      await form.evaluate(() => setTimeout(close));
      await expectInMain(electron, 'title', 'last words');
    });
  });
}
