// biome-ignore-all lint/correctness/useHookAtTopLevel: this file is compiled, never run
// Calls that depend on the order in which the compiler infers and checks. They hold the hints in type-hints.ts.
import { type Definition, defineSettings, type Path, type ValueAt, type ValuesOf } from 'electron-settings-service';
import { createSettings, type Settings } from 'electron-settings-service/main';
import { useSetting } from 'electron-settings-service/react';
import { bindInput, connectSettings, describeSetting, type PageSettings } from 'electron-settings-service/renderer';
import { createTestSettings } from 'electron-settings-service/testing';
import { expectTypeOf } from 'vitest';
import * as z from 'zod';

const node = z.object({
  name: z.string(),
  get children() {
    return z.array(node);
  },
  get left() {
    return node.optional();
  },
});
const schema = z.object({
  theme: z.enum(['light', 'dark']).default('light'),
  count: z.number().default(1),
  editor: z.object({ size: z.number().default(1), width: z.number().default(1) }),
  proxy: z
    .discriminatedUnion('mode', [
      z.object({ mode: z.literal('none') }),
      z.object({ mode: z.literal('manual'), host: z.string() }),
    ])
    .default({ mode: 'none' }),
  margin: z.tuple([z.number(), z.enum(['px', 'em'])]).default([1, 'px']),
  modes: z.array(z.enum(['x', 'y'])).default([]),
  profiles: z.record(z.string(), z.object({ color: z.string() })).default({}),
  tree: node.optional(),
  json: z.json().optional(),
  url: z.string().default(''),
  token: z.string().optional(),
});
const definition = defineSettings({ schema, access: { url: 'read-only', token: 'main-only' } });
type Values = ValuesOf<typeof definition>;
const main = createSettings(definition);
const page = connectSettings<typeof definition>();
declare const either: Settings<typeof definition> | PageSettings<typeof definition>;
declare const text: string;
declare const flag: boolean;
declare const anyPath: Path<Values>;
declare const input: HTMLInputElement;

// Literals inside callbacks.
main.update('theme', () => 'dark');
main.update('proxy', (old) => ({ ...old, mode: 'none' }));
main.update('margin', ([size]) => [size + 1, 'em']);
main.update('modes', (modes) => [...modes, 'x']);
main.set({ modes: [text].map(() => 'x') });
// @ts-expect-error a wrong literal
main.update('theme', () => 'blue');

// @ts-expect-error a path without a value
main.set('theme');

// Unions of paths.
main.set(flag ? { count: 1 } : { theme: 'dark' });
expectTypeOf(main.get(flag ? 'count' : ['editor', 'size'])).toBeNumber();
main.get(['editor', flag ? 'size' : 'width']);
main.reset(flag ? ['editor', 'size'] : 'count');
main.inspect(anyPath);
main.reset(anyPath);
// @ts-expect-error one wrong path in a union
main.get(flag ? 'count' : 'nothing');
// @ts-expect-error one wrong path in a union
main.reset(flag ? 'count' : 'nothing');
// @ts-expect-error one wrong key in a union
main.get(['editor', flag ? 'size' : 'nothing']);

// Unions, records and recursive types.
expectTypeOf(main.get('proxy.host')).toEqualTypeOf<string | undefined>();
expectTypeOf(main.get(`profiles.${text}.color`)).toEqualTypeOf<string | undefined>();
expectTypeOf(main.get('tree.left.children.0.left.name')).toEqualTypeOf<string | undefined>();
expectTypeOf(main.get('tree.left.left.left.left.left.left.left.left.left.left.left.left.left.name')).toEqualTypeOf<
  string | undefined
>();
main.set(['json', 'a', 0, 'b'], 1);
export const deep: Path<Values>[] = ['tree.left.left.name', ['tree', 'children', '0', 'left', 'name'], 'json.a.b'];
// @ts-expect-error a wrong key deep in a tree
main.get('tree.left.left.nmae');
// @ts-expect-error a wrong type deep in a tree
main.set('tree.left.left.name', 1);

// Generic functions.
export const write = <P extends Path<Values>>(path: P, value: ValueAt<Values, P>) => main.set(path, value);
export const size = <P extends 'count' | 'editor.size'>(path: P): number => main.get(path);
export const narrowed = <P extends Path<Values>>(path: P) =>
  typeof path === 'string' ? main.get(path) : main.has(path);
export const without = <K extends keyof Values>(key: Exclude<K, 'token'>) => page.has(key);
export const clear = <D extends Definition>(settings: Settings<D>) => settings.set({});
export const double = <D extends Definition>(given: D, values: Parameters<typeof createTestSettings<D>>[1]) =>
  createTestSettings(given, values);
export const bind = <D extends Definition>(settings: PageSettings<D>, path: Parameters<typeof bindInput<D>>[1]) =>
  bindInput(settings, path, input);
// @ts-expect-error the constraint admits wrong paths
export const tooWide = <P extends string>(path: P) => main.get(path);
// @ts-expect-error the constraint admits a main-only path
export const leaking = <P extends Path<Values>>(path: P) => page.get(path);

// Calls that are passed on, or stood in for.
export const set = (...args: Parameters<typeof main.set>) => main.set(...args);
export const update = (...args: Parameters<typeof page.update>) => page.update(...args);
export const subscribe = (...args: Parameters<typeof main.subscribe>) => main.subscribe(...args);
export const ownUpdate: typeof main.update = (path, change) => main.update(path, change);
export const stubs: Pick<typeof main, 'set' | 'reset'> = { set() {}, reset() {} };
const { set: unbound } = page;
expectTypeOf(unbound({ count: 1 })).toEqualTypeOf<Promise<void>>();
// @ts-expect-error a wrapper still checks its paths
update('nothing', () => 1);

// Main's settings or a page's.
either.set({ count: 1, 'editor.size': 2 });
either.reset(['editor', 'size']);
expectTypeOf(either.get().count).toBeNumber();
either.update('count', (count) => count + 1);
// @ts-expect-error a page may not
either.reset('token');
// @ts-expect-error a page may not
either.set({ url: '' });
// @ts-expect-error a page may not
either.update('url', (url) => url);
// @ts-expect-error a wrong type
either.set({ count: '' });

// Paths that are known only at run time.
const described = await describeSetting(page);
if (described.kind === 'number') {
  expectTypeOf(useSetting(page, described.path)[0]).toExtend<number | null | undefined>();
  useSetting(page, described.path)[1](1);
  page.reset(described.path);
  describeSetting(page, described.path);
  // @ts-expect-error a wrong type
  page.set(described.path, 'text');
}
