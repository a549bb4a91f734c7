// What `npm start` does when nobody can watch: uses the demo as a person would, and says what it saw.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect } from '@playwright/test';
import { launchDemo } from './demo-driver.mjs';
import { root } from './run.mjs';
import { saveScreenshot } from './screenshot.mjs';

const SCREENSHOT = path.join(root, 'test-results', 'demo.png');
const PATIENCE_MS = 15_000;

const describeLook = ({ theme, font, fontSize }) => `the ${theme} theme and ${fontSize} px ${font}`;
const describeBounds = ({ x, y, width, height }) => `${width}×${height} at ${x},${y}`;

/** Throws at the first step that fails. */
export async function takeTrip(options) {
  const userData = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-demo-'));
  const launch = () => launchDemo({ ...options, userData });
  let demo;
  let look;
  let bounds;
  const seeLook = () => see(() => demo.look(), look, describeLook);
  const seeBounds = () => see(() => demo.bounds(), bounds, describeBounds);

  try {
    await step('Start the demo', async () => {
      demo = await launch();
      [look, bounds] = [await demo.look(), await demo.bounds()];
      return `${describeLook(look)}, ${describeBounds(bounds)}`;
    });
    await step('Change settings in Preferences, look at Notes', async () => {
      // Always other values than at the start, which `--settings-dir` or the system's theme may have set.
      look = { ...look, theme: look.theme === 'dark' ? 'light' : 'dark', fontSize: look.fontSize === 17 ? 18 : 17 };
      const preferences = await demo.openPreferences();
      await preferences.getByRole('combobox', { name: 'Theme' }).selectOption(look.theme === 'dark' ? 'Dark' : 'Light');
      await demo.setFontSize(preferences, look.fontSize);
      return seeLook();
    });
    await step('Move and resize Notes', async () => {
      bounds = { x: bounds.x === 60 ? 80 : 60, y: 70, width: 780, height: 540 };
      await demo.move(bounds);
      return seeBounds();
    });
    await step('Quit and start again, look at the settings', async () => {
      await demo.quit();
      demo = await launch();
      return seeLook();
    });
    await step('Look at the restored window', seeBounds);
    await step('Save a screenshot', async () => {
      const preferences = await demo.openPreferences();
      await preferences.getByRole('tab', { name: 'Insert' }).click();
      await saveScreenshot(demo.electron, [demo.notes, preferences], SCREENSHOT);
      return SCREENSHOT;
    });
  } finally {
    await demo?.quit();
    fs.rmSync(userData, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function step(name, body) {
  try {
    console.log(`ok      ${name}: ${await body()}`);
  } catch (error) {
    throw new Error(`FAILED  ${name}: ${error.message}`);
  }
}

/** Waits until `read` gives `wanted`, and describes what it gave. */
async function see(read, wanted, describe) {
  let seen;
  const matches = async () => {
    seen = await read();
    return isDeepStrictEqual(seen, wanted);
  };
  try {
    await expect.poll(matches, { timeout: PATIENCE_MS }).toBe(true);
  } catch (error) {
    throw seen ? new Error(`expected ${describe(wanted)}, but saw ${describe(seen)}`) : error;
  }
  return describe(seen);
}
