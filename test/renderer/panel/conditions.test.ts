import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { loadDescription } from '../../../src/renderer/forms/descriptions.ts';
import { isAvailable, requirementOf } from '../../../src/renderer/panel/conditions.ts';
import { itemsAt, outline } from '../../../src/renderer/panel/outline.ts';
import { ENGLISH } from '../../../src/renderer/panel/text.ts';
import { createTestSettings } from '../../../src/testing.ts';

const is = (path, value) => ({ path, is: value });

// biome-ignore format: one case a line
test.each([
  [is('tray', true), '“Tray” is on'],
  [{ not: is('sound', true) }, '“Sound” is off'],
  [is('target', ['webDav', 's3']), '“Target” is WebDAV or s3'],
  [{ not: is('target', 'none') }, '“Target” is not None'],
  [{ not: is('server', '') }, '“Server” is filled in'],
  [{ all: [is('sound', true), is('tray', true)] }, '“Tray” is on'],
  [{ any: [is('tray', true), { all: [is('sound', false), is('target', 's3')] }] }, '“Tray” is on, or (“Sound” is off and “Target” is s3)'],
  [{ not: { any: [is('sound', true), is('tray', false)] } }, '“Sound” is off and “Tray” is on'],
  [is('proxy.mode', 'manual'), '“Proxy” is Manual'],
  [is('spelling.enabled', true), '“Spelling › Enabled” is on'],
])('a row that needs %j is available when %s', async (enabledWhen, words) => {
  const schema = z.object({
    tray: z.boolean().default(false),
    sound: z.boolean().default(true),
    target: z.enum(['none', 'webDav', 's3']).default('none').meta({ labels: { webDav: 'WebDAV' } }),
    server: z.string().default(''),
    proxy: z.discriminatedUnion('mode', [z.object({ mode: z.literal('off') }), z.object({ mode: z.literal('manual') })]).default({ mode: 'off' }),
    spelling: z.object({ enabled: z.boolean().default(false) }),
    row: z.boolean().default(false).meta({ enabledWhen }),
  });
  const context = { settings: createTestSettings(defineSettings({ schema })), text: ENGLISH };
  const sections = outline(await loadDescription(context.settings), ENGLISH);
  const settingAt = (keys) => itemsAt(sections, keys)[0];
  expect(isAvailable(context, settingAt(['row']))).toBe(false);
  expect(requirementOf(context, settingAt(['row']), settingAt).sentence).toBe(`Available when ${words}.`);
});
