// biome-ignore-all lint/correctness/useHookAtTopLevel: this file is compiled, never run
import { defineSettings, type PluginSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import { useSetting } from 'electron-settings-service/react';
import { bindInput, connectSettings } from 'electron-settings-service/renderer';
import { createTestSettings } from 'electron-settings-service/testing';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

const schema = z.object({
  servers: z.array(z.object({ name: z.string(), port: z.int(), tags: z.array(z.string()) })).default([]),
  size: z.tuple([z.int(), z.string()]).default([1, 'px']),
  hotkeys: z.record(z.string(), z.string()).default({}),
  flags: z.object({}).catchall(z.boolean()),
  tree: z.json().optional(),
  plugins: z.object({}),
});
const definition = defineSettings({ schema, merge: ['hotkeys'], extensible: ['plugins'] });
const clock = defineSettings({
  schema: z.object({ format: z.enum(['12h', '24h']).default('12h'), token: z.string().optional() }),
  access: { token: 'main-only' },
});
const main = createSettings(definition);
const page = connectSettings<typeof definition>();
declare const index: number;
declare const input: HTMLInputElement;

expectTypeOf(main.get('servers.0.name')).toEqualTypeOf<string | undefined>();
expectTypeOf(page.get(['servers', index, 'tags', 0])).toEqualTypeOf<string | undefined>();
expectTypeOf(page.get(`servers.${index}.port`)).toEqualTypeOf<number | undefined>();
expectTypeOf(page.get('size.1')).toEqualTypeOf<string>();
expectTypeOf(page.get('flags.beta')).toEqualTypeOf<boolean | undefined>();
expectTypeOf(useSetting(page, ['servers', index, 'name'])[0]).toEqualTypeOf<string | undefined>();
expectTypeOf(page.has('plugins.clock')).toBeBoolean();
page.update('servers.0.port', (port) => port + 1);
page.set({ 'servers.0.name': 'a', 'size.0': 2, 'flags.beta': true });
page.set({ ...page.get(), size: [2, 'em'] });
page.subscribe(['servers', 0, 'port'], (port) => expectTypeOf(port).toEqualTypeOf<number | undefined>());
bindInput(page, ['servers', index, 'name'], input);

const plugin: PluginSettings<typeof clock> = main.extend('plugins.clock', clock);
const own = connectSettings<typeof clock>({ at: 'plugins.clock' });
expectTypeOf(plugin.get('token')).toEqualTypeOf<string | undefined>();
expectTypeOf(own.get('format')).toEqualTypeOf<'12h' | '24h'>();
createTestSettings(definition).extend('plugins.clock', clock, { format: '24h' }).set('format', '12h');

// @ts-expect-error a wrong key in an item
main.get('servers.0.nmae');
// @ts-expect-error no index
main.get('servers.length');
// @ts-expect-error past the end of a tuple
main.get('size.2');
// @ts-expect-error a wrong type in an item
main.set(['servers', 0, 'port'], '22');
// @ts-expect-error a wrong type in a plugin
plugin.set('format', '36h');
// @ts-expect-error a plugin's main-only setting
own.get('token');
// @ts-expect-error a wrong path to merge
defineSettings({ schema, merge: ['hotkey'] });
