// Compiled, never run: the ways in which an app could use the types.
import {
  type Definition,
  defineSettings,
  type Path,
  type PluginSettings,
  type SettingPath,
  type ValueAt,
  type ValuesOf,
} from 'electron-settings-service';
import type { Settings } from 'electron-settings-service/main';
import { policyTemplates } from 'electron-settings-service/managed';
import { useSetting } from 'electron-settings-service/react';
import { bindInput, type PageSettings } from 'electron-settings-service/renderer';
import { settingStore } from 'electron-settings-service/svelte';
import { createTestSettings, type TestSettings } from 'electron-settings-service/testing';
import { useSetting as useVueSetting } from 'electron-settings-service/vue';
import { z } from 'zod';
import { clock, definition } from './settings';

type Values = ValuesOf<typeof definition>;
type Shown = 'theme' | `servers.${number}.name`;
declare const main: Settings<typeof definition>;
declare const page: PageSettings<typeof definition>;
declare const double: TestSettings<typeof definition>;
declare const input: HTMLInputElement;
declare const index: number;
declare const name: string;
declare const anyPath: Path<Values>;

// Generic wrappers.
export const read = <P extends Path<Values>>(path: P): ValueAt<Values, P> => main.get(path);
export const exists = <P extends Path<Values>>(path: P): boolean => main.has(path);
export const change = <P extends Path<Values>>(path: P, next: (value: ValueAt<Values, P>) => never) =>
  main.update(path, next);
export const readPlugin = <D extends Definition, P extends Path<ValuesOf<D>>>(from: PluginSettings<D>, path: P) =>
  from.get(path);
export const load = <D extends Definition>(plugin: D): PluginSettings<D> => main.extend(['plugins', name], plugin);
export const useShown = <P extends Shown>(path: P) => useSetting(page, path, { commit: 'blur' });
export const bind = <P extends Shown>(path: P) => bindInput<typeof definition, P>(page, path, input);
export const field = <K extends 'name' | 'port'>(key: K) => page.get(['servers', index, key]);
export const option = <K extends keyof Values['editor']>(key: K) => page.get(`editor.${key}`);

// Wrappers that take their types from the calls.
export const update: Settings<typeof definition>['update'] = main.update;
export const has = (...args: Parameters<typeof page.has>) => page.has(...args);
export const reset = (...args: Parameters<typeof page.reset>) => page.reset(...args);

// Values.
export const texts: (string | undefined)[] = [
  read('servers.0.name'),
  read(['servers', '0', 'tags', '1']),
  readPlugin(load(clock), 'token'),
  page.get(['servers', index, 'tags', 0]),
  page.get(`servers.${index}.name`),
  page.get(`hotkeys.${name}`),
  useShown('servers.0.name')[0],
  useVueSetting(page, () => ['servers', index, 'name'] as const).value,
  policyTemplates(definition, { windows: 'Acme', settings: ['editor', 'editor.fontSize'] }).admx.trim(),
];
export const unit: string = page.get('size.1');
export const paths: Path<Values>[] = ['servers.0', 'servers.0.tags.1', ['size', '0'], 'flags.beta', ['hotkeys', 'a.b']];
export const untyped: SettingPath = anyPath;
export const asPage: PageSettings<typeof definition> = double;

// Calls.
main.get(anyPath);
main.reset(anyPath);
page.update(['servers', index, 'port'], (port) => port + 1);
page.set({ 'servers.0.name': 'a', 'size.0': 2, 'flags.beta': true });
page.set({ ...page.get(), size: [2, 'em'] });
page.set({ [`servers.${index}.port`]: 1 });
page.set<{ theme: 'dark' }>({ theme: 'dark' });
page.reset<'theme'>('theme');
page.has('plugins.clock');
page.subscribe(['servers', 0, 'port'], (port: number | undefined) => port);
useSetting(page, 'servers.0.port')[1]((port) => port + 1);
settingStore(page, 'servers.0.port').update((port) => port + 1);
createTestSettings(definition, { 'servers.0.port': 1 }).extend<typeof clock>('plugins.clock', clock, { token: 'a' });

const schema = z.object({
  keys: z.record(z.string(), z.string()).default({}),
  more: z.object({ plugins: z.object({}) }),
});
const merge = ['keys'] as const;
declare const extensible: Extract<Path<z.output<typeof schema>>, string>[];
defineSettings({ schema, merge, extensible });
defineSettings({ schema, merge: [], extensible: ['more.plugins'] });
defineSettings<typeof schema>({ schema, merge: ['keys'] });
defineSettings<typeof schema, { keys: 'read-only' }>({
  schema,
  access: { keys: 'read-only' },
  extensible: ['more.plugins'],
});
