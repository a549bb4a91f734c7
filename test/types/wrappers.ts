// biome-ignore-all lint/correctness/useHookAtTopLevel: this file is compiled, never run
// The ways in which an app passes paths on. All of it compiles against the first release too.
import type { Definition, Path, SettingPath, ValueAt, ValuesOf } from 'electron-settings-service';
import { createSettings, type Settings } from 'electron-settings-service/main';
import { useSetting } from 'electron-settings-service/react';
import { bindInput, connectSettings, type PageSettings } from 'electron-settings-service/renderer';
import { settingStore } from 'electron-settings-service/svelte';
import { useSetting as useVueSetting } from 'electron-settings-service/vue';
import { type MaybeRefOrGetter, ref } from 'vue';
import { definition } from './settings.ts';

type Values = ValuesOf<typeof definition>;
type Shown = 'theme' | 'editor.fontSize';
const main = createSettings(definition);
const page = connectSettings<typeof definition>();
declare const input: HTMLInputElement;
declare const site: string;
declare const shown: Shown;
declare const anyPath: Path<Values>;
declare const some: Partial<Values>;
declare const parameter: Parameters<typeof page.inspect>[0];
declare const toReset: Parameters<typeof page.reset>[0];
declare const toBind: Parameters<typeof bindInput<typeof definition>>[1];

export const read = <P extends Path<Values>>(path: P): ValueAt<Values, P> => main.get(path);
export const readKey = <K extends keyof Values>(key: K) => main.inspect(key).value;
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

export const sizes: (number | undefined)[] = [
  read('editor.fontSize'),
  readAny(main, 'editor.fontSize'),
  useShown('editor.fontSize')[0],
  useVueShown('editor.fontSize').value,
  useVueSetting(page, ref<'editor.fontSize'>('editor.fontSize')).value,
  useVueSetting(page, () => ['zoomBySite', site]).value,
  useVueSetting(page, () => 'editor.fontSize').value,
  useSetting(page, ['zoomBySite', site])[0],
  page.get<'editor.fontSize'>('editor.fontSize'),
  page.get(`zoomBySite.${site}`),
];
export const untyped: SettingPath = anyPath;
export const either: string | number = page.get(shown);
export const narrow: { inspect(path: 'theme'): { value: string }; reset(path: 'theme'): unknown } = page;
// biome-ignore lint/suspicious/noExplicitAny: apps do
export const loose: PageSettings<any> = page;

main.get(anyPath);
main.get(JSON.parse('"theme"'));
main.set(JSON.parse('{}'));
main.set(main.get());
main.set({ [`zoomBySite.${site}`]: 2 });
main.set({ 'zoomBySite.home': 2, editor: { fontSize: 9, wrap: true }, recentFiles: [] });
main.set({});
page.set(some);
page.get(parameter);
page.reset(toReset);
page.reset(undefined);
[shown].forEach(page.reset);
bindInput<typeof definition>(page, 'theme', input);
bindInput(page, toBind, input);
connectSettings().set({ theme: 'dark' });
connectSettings().reset();
loose.set({ theme: 'dark' });
export const anyValue: ValueAt<Values, Path<Values>> = null as unknown as ReturnType<typeof main.get>;
