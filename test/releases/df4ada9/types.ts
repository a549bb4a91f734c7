// Compiled, never run: the ways in which an app could use the types.
import {
  type Definition,
  defineSettings,
  type Path,
  type SettingPath,
  type ValueAt,
  type ValuesOf,
} from 'electron-settings-service';
import type { Settings } from 'electron-settings-service/main';
import type { PanelText } from 'electron-settings-service/panel';
import { useSetting } from 'electron-settings-service/react';
import { bindInput, connectSettings, type PageSettings } from 'electron-settings-service/renderer';
import { settingStore } from 'electron-settings-service/svelte';
import { createTestSettings } from 'electron-settings-service/testing';
import { useSetting as useVueSetting } from 'electron-settings-service/vue';
import { type MaybeRefOrGetter, ref } from 'vue';
import { z } from 'zod';
import { definition } from './settings';

type Values = ValuesOf<typeof definition>;
type Shown = 'theme' | 'editor.fontSize';
declare const main: Settings<typeof definition>;
declare const page: PageSettings<typeof definition>;
declare const input: HTMLInputElement;
declare const site: string;
declare const shown: Shown;
declare const anyPath: Path<Values>;
declare const some: Partial<Values>;

// Generic wrappers.
export const read = <P extends Path<Values>>(path: P): ValueAt<Values, P> => main.get(path);
export const readKey = <K extends keyof Values>(key: K) => main.inspect(key).value;
export const watch = <P extends Path<Values>>(path: P, listener: (value: ValueAt<Values, P>) => void) =>
  main.subscribe(path, listener);
export const change = <P extends Path<Values>>(path: P, next: (value: ValueAt<Values, P>) => never) =>
  main.update(path, next);
export const follow = <P extends Shown>(path: P, listener: (value: unknown) => void) => page.subscribe(path, listener);
export const clear = <P extends Shown>(path?: P) => page.reset(path);
export const save = <V extends { theme?: 'dark' }>(values: V) => page.set(values);
export const readAny = <D extends Definition, P extends Path<ValuesOf<D>>>(from: Settings<D>, path: P) =>
  from.get(path);
export const clearAny = <D extends Definition>(from: Settings<D>, path: Path<ValuesOf<D>>) => from.reset(path);
export const flushAny = <D extends Definition>(from: PageSettings<D>) => from.reset().then(from.flush);
export const useShown = <P extends Shown>(path: P) => useSetting(page, path);
export const useVueShown = <P extends Shown>(path: MaybeRefOrGetter<P>) => useVueSetting(page, path);
export const store = <P extends Shown>(path: P) => settingStore(page, path);
export const bind = <P extends Shown>(path: P) => bindInput(page, path, input);
export const define = <S extends z.ZodType<object>>(schema: S) => defineSettings({ schema });

// Wrappers that take their types from the calls.
export const set: Settings<typeof definition>['set'] = main.set;
export const inspect = (...args: Parameters<typeof main.inspect>) => main.inspect(...args);
export const reset = (...args: Parameters<typeof page.reset>) => page.reset(...args);
declare const parameter: Parameters<typeof page.inspect>[0];
declare const toBind: Parameters<typeof bindInput<typeof definition>>[1];
declare const starting: Parameters<typeof createTestSettings<typeof definition>>[1];
declare const result: ReturnType<typeof main.get>;
export const anyValue: ValueAt<Values, Path<Values>> = result;
page.get(parameter);
bindInput(page, toBind, input);
createTestSettings(definition, starting);

// Values.
export const sizes: (number | undefined)[] = [
  read('editor.fontSize'),
  readAny(main, 'editor.fontSize'),
  useShown('editor.fontSize')[0],
  useVueShown('editor.fontSize').value,
  useVueSetting(page, ref<'editor.fontSize'>('editor.fontSize')).value,
  useVueSetting(page, () => ['zoomBySite', site]).value,
  useSetting(page, ['zoomBySite', site])[0],
  useSetting<typeof definition, 'count'>(page, 'count')[0],
  page.get<'editor.fontSize'>('editor.fontSize'),
  page.get(`zoomBySite.${site}`),
  page.get('proxy.port'),
];
export const untyped: SettingPath = anyPath;
export const oneOf: string | number = page.get(shown);
export const mapped: (string | number)[] = [shown].map((path) => page.get(path));
export const table: { [P in Extract<Path<Values>, string>]?: string } = { theme: 'Theme', 'editor.wrap': 'Wrap' };

// The store as another type.
export const narrow: { inspect(path: 'theme'): { value: string }; reset(path: 'theme'): unknown } = page;
export const picked: Pick<Settings<typeof definition>, 'get' | 'subscribe'> = main;
export const loose: PageSettings<any> = page;
export const text: Partial<PanelText> = { results: (count) => `${count}` };
declare const either: Settings<typeof definition> | PageSettings<typeof definition>;
either.get();
either.flush();

// Calls.
main.get(anyPath);
main.get(JSON.parse('"theme"'));
main.set(JSON.parse('{}'));
main.set(main.get());
main.set({ [`zoomBySite.${site}`]: 2 });
main.set({ 'zoomBySite.home': 2, editor: { fontSize: 9, wrap: true }, recentFiles: [] });
main.set({});
main.set('proxy', null);
main.set('deviceId', undefined);
page.set(some);
page.reset(undefined);
[shown].forEach(page.reset);
bindInput<typeof definition>(page, 'theme', input);
connectSettings().set({ theme: 'dark' });
connectSettings().reset();
loose.set({ theme: 'dark' });
createTestSettings<typeof definition>(definition, { theme: 'dark' });

const schema = z.object({ theme: z.string().default(''), token: z.string().optional() });
const access = { token: 'main-only' } as const;
defineSettings({ schema, access });
defineSettings<typeof schema>({ schema });
defineSettings<typeof schema, typeof access>({ schema, access });
