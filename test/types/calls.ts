// biome-ignore-all lint/correctness/useHookAtTopLevel: this file is compiled, never run
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import { managedSettings, policyTemplates } from 'electron-settings-service/managed';
import { useSetting } from 'electron-settings-service/react';
import { bindInput, connectSettings } from 'electron-settings-service/renderer';
import { settingStore } from 'electron-settings-service/svelte';
import { createTestSettings } from 'electron-settings-service/testing';
import { useSetting as useVueSetting } from 'electron-settings-service/vue';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import { definition } from './settings.ts';

const main = createSettings(definition);
const page = connectSettings<typeof definition>();
declare const input: HTMLInputElement;

expectTypeOf(main.get('theme')).toEqualTypeOf<'system' | 'light' | 'dark'>();
expectTypeOf(main.get('deviceId')).toEqualTypeOf<string | undefined>();
expectTypeOf(main.get().editor.fontSize).toEqualTypeOf<number>();
expectTypeOf(page.get('recentFiles')).toEqualTypeOf<readonly string[]>();
expectTypeOf(page.get(['zoomBySite', 'example.com'])).toEqualTypeOf<number | undefined>();
expectTypeOf(page.get('updateUrl')).toEqualTypeOf<string>();
expectTypeOf(page.inspect('editor.wrap').defaultValue).toEqualTypeOf<boolean>();
expectTypeOf(main.set('deviceId', 'a')).toBeVoid();
expectTypeOf(page.set({ theme: 'dark', 'editor.fontSize': 16 })).toEqualTypeOf<Promise<void>>();
expectTypeOf(useSetting(page, 'editor.fontSize')[0]).toEqualTypeOf<number>();
expectTypeOf(useVueSetting(page, 'editor.wrap').value).toEqualTypeOf<boolean>();
expectTypeOf(createTestSettings(definition).get('editor.wrap')).toEqualTypeOf<boolean>();
page.subscribe('editor.fontSize', (value, previous) => expectTypeOf([value, previous]).toEqualTypeOf<number[]>());
page.update('recentFiles', (files) => [...files, 'a']);
settingStore(page, 'theme').set('dark');
bindInput(page, 'theme', input);

// @ts-expect-error a wrong path
main.get('editor.fontsize');
// @ts-expect-error a wrong path, as an array
main.get(['editor', 'size']);
// @ts-expect-error a wrong path in a batch
main.set({ theme: 'dark', thme: 'dark' });
// @ts-expect-error a wrong path to reset
main.reset('nothing');
// @ts-expect-error a wrong path to subscribe to
main.subscribe('nothing', () => {});
// @ts-expect-error a wrong type
main.set('editor.fontSize', '16');
// @ts-expect-error a wrong type in a batch
main.set({ theme: 'blue' });
// @ts-expect-error a wrong type in a record
main.set(['zoomBySite', 'example.com'], 'large');
// @ts-expect-error a wrong type from an update
main.update('recentFiles', (files) => files.length);
// @ts-expect-error values are read-only
main.get('recentFiles').push('a');
// @ts-expect-error groups are read-only
main.get('editor').fontSize = 9;

// @ts-expect-error main-only
page.get('deviceId');
// @ts-expect-error main-only, through the root
page.get().deviceId;
// @ts-expect-error main-only
page.inspect('deviceId');
// @ts-expect-error main-only
page.subscribe('deviceId', () => {});
// @ts-expect-error read-only
page.set('updateUrl', 'https://example.com');
// @ts-expect-error read-only, in a batch
page.set({ updateUrl: 'https://example.com' });
// @ts-expect-error read-only
page.update('updateUrl', (url) => url);
// @ts-expect-error read-only
page.reset('updateUrl');

// @ts-expect-error main-only
useSetting(page, 'deviceId');
// @ts-expect-error a wrong type
useSetting(page, 'editor.fontSize')[1]('16');
// @ts-expect-error a wrong type
useVueSetting(page, 'editor.wrap').value = 1;
// @ts-expect-error a wrong type
settingStore(page, 'theme').set('blue');
// @ts-expect-error read-only
bindInput(page, 'updateUrl', input);

const schema = z.object({ theme: z.string().default('') });
// @ts-expect-error a wrong path in access
defineSettings({ schema, access: { theme: 'read-only', thme: 'read-only' } });
// @ts-expect-error a wrong level in access
defineSettings({ schema, access: { theme: 'private' } });

const templates = policyTemplates(definition, { windows: 'Acme', settings: ['editor', 'editor.fontSize'] });
expectTypeOf(templates.admx).toEqualTypeOf<string>();
expectTypeOf(templates.mobileconfig).toEqualTypeOf<undefined>();
// @ts-expect-error
policyTemplates(definition, { windows: 'Acme', settings: ['editor.fontSiz'] });
createSettings(definition, { managed: managedSettings({ linux: 'acme' }) });
// @ts-expect-error
createSettings(definition, { managed: { linux: 'acme' } });
