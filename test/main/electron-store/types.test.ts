// Each program is compiled against the real electron-store, and then with only its import changed. Needs the build.
import { expect, test } from 'vitest';
import { compile } from '../../support/compile.ts';

const ADAPTER = 'electron-settings-service/electron-store';

const COMMON = `
  type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? true : false) : false;
  declare function is<Expected>(): <Actual>(value: Actual, ...same: Same<Actual, Expected> extends true ? [] : [never]) => void;
  interface Config { volume: number; token?: string; recent: string[]; window: { width: number; at?: { x: number } } }
  declare const defaults: Config;

  const store = new Store<Config>({
    defaults,
    migrations: { '>=2.0.0': (old) => old.set('volume', old.get('volume') * 2) },
    beforeEachMigration: (_store, { fromVersion, versions }) => console.log(fromVersion, versions.length),
  });
  is<number>()(store.get('volume'));
  is<string | undefined>()(store.get('token'));
  is<string>()(store.get('token', 'none'));
  is<boolean>()(store.get('notInConfig', true as boolean));
  is<number>()(store.get('window.width', 800 as number));
  is<Config>()(store.store);
  store.set({ volume: 1 });
  store.set('window.width', 1);
  store.set('notInConfig', []);
  store.onDidChange('volume', (value, old) => is<number | undefined>()(value ?? old))();
  for (const [key] of store) is<keyof Config>()(key);

  const users = new Store<{ users: Record<string, { age: number }> }>();
  users.set('users.ada.age', 36);
  users.set('users.ada', { age: 36 });

  const inferred = new Store({ defaults: { theme: 'dark', size: 1 } });
  is<number>()(inferred.get('size'));
  is<number>()(new Store({ defaults }).get('volume'));
  const untyped = new Store();
  is<unknown>()(untyped.get('anything.at.all'));
  declare const key: string;
  untyped.set(key, 1);
  store.set(key, 1);
  store.get(key);
  class Own extends Store<Config> {
    louder() { this.set('volume', this.get('volume') + 1); }
  }
  new Own().openInEditor().then(Store.initRenderer);
  // @ts-expect-error
  store.delete('volme');
  // @ts-expect-error
  new Store<Config>({ defaults: { ...defaults, volume: 'loud' } });`;

const FOR_8 = `
  import Store = require('MODULE');
  ${COMMON}
  const schema: Store.Schema<{ on: boolean }> = { on: { type: 'boolean', default: true } };
  const options: Store.Options<{ on: boolean }> = { schema, encryptionKey: Buffer.from('key') };
  is<boolean>()(new Store(options).get('on'));
  store.events.on('change', () => {}).setMaxListeners(50);
  store.has('anything');
  store.get<string, number>('window.width');
  store.onDidAnyChange((value?: Readonly<Config>) => value?.volume);
  function save<Key extends keyof Config>(key: Key, value: Config[Key]) { store.set(key, value); }
  function load<Key extends keyof Config>(key: Key): Config[Key] { return store.get(key); }`;

const FOR_12 = `
  import Store, { type Options, type Schema } from 'MODULE';
  ${COMMON}
  const schema: Schema<{ on: boolean }> = { on: { type: 'boolean' } };
  const options: Options<{ on: boolean }> = { schema, rootSchema: { additionalProperties: false }, cache: true };
  is<boolean>()(new Store({ schema }).get('on'));
  new Store({ ...options, ajvOptions: { strict: false }, encryptionAlgorithm: 'aes-256-gcm', projectVersion: '1.0.0' });
  new Store<Config>({ defaults: { 'window.width': 1 } });
  is<number>()(store.get('window.width'));
  is<number | undefined>()(store.get('window.at.x'));
  store.set({ 'window.width': 2 });
  store.appendToArray('recent', 'a');
  store.reset('window.width');
  store.delete('window.at.x');
  store.onDidChange('window.width', (width) => is<number | undefined>()(width));
  store.onDidAnyChange((value) => value.volume);
  const target: EventTarget = store.events;
  // @ts-expect-error
  store.set('volume', 'loud');
  // @ts-expect-error
  store.set('window.width', 'wide');
  // @ts-expect-error
  store.appendToArray('recent', 1);
  // @ts-expect-error
  store.reset('window.height');`;

test('a page is typed by the values and the access rules of the store', () => {
  const page = `
    import type { PageDefinition } from '${ADAPTER}';
    import { useSetting } from 'electron-settings-service/react';
    import { connectSettings } from 'electron-settings-service/renderer';
    interface Values { plan: string; token?: string; window: { width: number } }
    const access = { token: 'main-only', plan: 'read-only' } as const;
    const settings = connectSettings<PageDefinition<Values, typeof access>>({ name: 'config' });
    const width: number = useSetting(settings, 'window.width')[0];
    settings.set('window.width', width + settings.get('plan').length);
    // @ts-expect-error
    settings.set('window.width', 'wide');
    // @ts-expect-error
    settings.set('plan', 'max');
    // @ts-expect-error
    settings.get('token');`;
  expect(compile({ 'page.mts': page, 'page.cts': page }).errors).toEqual([]);
});

test('programs for electron-store 8 and 12 compile, with the same types, from import and from require', () => {
  const { errors } = compile({
    'real-8.cts': FOR_8.replace('MODULE', 'electron-store-8'),
    'adapter-8.cts': FOR_8.replace('MODULE', ADAPTER),
    'adapter-8.mts': FOR_8.replace("import Store = require('MODULE')", `import Store from '${ADAPTER}'`),
    'real-12.mts': FOR_12.replace('MODULE', 'electron-store-12'),
    'adapter-12.mts': FOR_12.replace('MODULE', ADAPTER),
    'adapter-12.cts': FOR_12.replace('MODULE', ADAPTER),
  });
  expect(errors).toEqual([]);
});
