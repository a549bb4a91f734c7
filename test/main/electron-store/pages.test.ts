// Real mirrors on a store's host, without Electron's IPC. test/e2e/electron-store.spec.ts has that.
import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { answer } from '../../../src/core/pages/host.ts';
import { Contents } from '../../../src/main/electron-store/contents.ts';
import { StoreEvents } from '../../../src/main/electron-store/events.ts';
import { checkOptions } from '../../../src/main/electron-store/options.ts';
import { createPageHost } from '../../../src/main/electron-store/page-host.ts';
import { createMirror } from '../../../src/renderer/mirror.ts';
import { createPageSettings } from '../../../src/renderer/page-settings.ts';
import { pack, unpack } from '../../../src/shared/protocol.ts';
import { failureOf } from '../../support/store.ts';
import { storeFolder } from './support.ts';

function served(content, { access = {}, ...given }) {
  const folder = storeFolder(content);
  const store = folder.open({ ...given, watch: true });
  const options = checkOptions({ ...given, cwd: folder.cwd, logger: folder.logger });
  const contents = new Contents(options, new StoreEvents());
  onTestFinished(() => contents.release());
  const { open } = createPageHost(contents, options, access);
  const wire = [];
  function connect() {
    const bridge = {
      connect(_kind, _name, receive) {
        const session = open((message) => wire.push(message) && queueMicrotask(() => receive(message)));
        wire.push(pack({ value: session.greeting }));
        const send = (message) => queueMicrotask(() => session.receive(message));
        return { greeting: wire.at(-1), send, ask: (message) => answer(session, message) };
      },
    };
    return createPageSettings(createMirror(bridge, 'config'), () => {});
  }
  const ask = async (...question) =>
    unpack(
      await answer(
        open(() => {}),
        pack(question),
      ),
    );
  return { ...folder, store, wire, connect, ask, page: connect() };
}

const refusalOf = (write) => write.then(() => 'accepted').catch(({ code, path }) => [code, path]);

test('pages get the declared keys under `access`, and nothing else goes over the wire or is reset', async () => {
  const stored = { github: { user: 'ada', token: 'SECRET', cookie: 'SECRET' }, licence: 'SECRET', plan: 'pro' };
  const { page, store, wire } = served(stored, {
    defaults: { theme: 'light', plan: 'free', github: { user: '', token: 'SECRET-default' } },
    access: { 'github.token': 'main-only', plan: 'read-only', lastFile: 'read-write' },
  });
  expect(page.get()).toEqual({ theme: 'light', plan: 'pro', github: { user: 'ada' } });
  expect(await refusalOf(page.set('plan', 'max'))).toEqual(['forbidden', 'plan']);
  expect(await refusalOf(page.set('github.token', ''))).toEqual(['unknown-path', 'github.token']);
  expect(await refusalOf(page.set('__internal__', {}))).toEqual(['unknown-path', '__internal__']);
  store.set('github.token', 'SECRET-2');
  await page.set({ github: { user: 'bob' }, lastFile: 'a.md', theme: 'dark' });
  expect(store.get('lastFile')).toBe('a.md');
  await page.reset();
  expect(store.store).toEqual({ ...stored, theme: 'light', github: { user: '', token: 'SECRET-2', cookie: 'SECRET' } });
  expect(wire.join()).not.toContain('SECRET');
});

test('a write that the JSON Schema refuses changes nothing, and names no hidden key', async () => {
  const { page, ask, file, wire } = served(
    { hiddenKey: 1 },
    {
      defaults: { volume: 5, window: { width: 800 }, low: 1 },
      schema: {
        volume: { type: 'number', maximum: 10 },
        window: { properties: { width: { type: 'integer' } }, type: 'object' },
        a: {},
        b: {},
      },
      rootSchema: { dependentRequired: { a: ['b'], b: ['hiddenOther'] } },
    },
  );
  const [before, values] = [fs.readFileSync(file, 'utf8'), page.get()];
  expect(await refusalOf(page.set({ low: 2, volume: 11 }))).toEqual(['invalid-value', 'volume']);
  expect(await refusalOf(page.set('window.width', '9'))).toEqual(['invalid-value', 'window.width']);
  expect(await refusalOf(page.set({ a: 1, b: 1 }))).toEqual(['invalid-value', undefined]);
  expect(await refusalOf(page.set('low', 1n))).toEqual(['invalid-value', undefined]);
  await expect(page.set('volume', 11)).rejects.toMatchObject({ userMessage: 'must be <= 10' });
  const { value: draft } = await ask('checkDraft', [['set', ['volume'], 11]]);
  expect(draft.results[0].errors).toMatchObject([['invalid-value', expect.any(String), 'volume', 'must be <= 10']]);
  expect([fs.readFileSync(file, 'utf8'), page.get()]).toEqual([before, values]);
  expect(wire.join()).not.toContain('hidden');
});

test('pages work inside objects and lists, and updates from two pages both count', async () => {
  const { page, connect, stored } = served(undefined, {
    defaults: { count: 0, window: { width: 800, height: 600 }, zoom: {}, hosts: [{ name: 'a' }, { name: 'b' }] },
  });
  const other = connect();
  await Promise.all([page, other, page].map((one) => one.update('count', (count) => count + 1)));
  await page.set({ 'window.width': 1, 'window.height': 2, 'hosts.1.name': 'c' });
  await page.set(['zoom', 'example.com'], 2);
  await page.reset('window.width');
  await page.flush();
  const expected = {
    count: 3,
    window: { width: 800, height: 2 },
    zoom: { 'example.com': 2 },
    hosts: [{ name: 'a' }, { name: 'c' }],
  };
  expect([stored(), other.get()]).toEqual([expected, expected]);
  expect((await refusalOf(page.set('hosts.5.name', 'x')))[0]).toBe('unknown-path');
});

test("a page ends up with what the store holds, after the schema's defaults and main's listeners", async () => {
  const { page, store } = served(undefined, {
    defaults: { volume: 5, when: '' },
    schema: { proxy: { type: 'object', properties: { port: { default: 8080 } } } },
  });
  store.onDidChange('volume', (volume) => volume > 10 && store.set('volume', 10));
  await page.set({ volume: 99, proxy: { host: 'a' }, when: new Date(0) });
  expect(page.get()).toEqual({ volume: 10, proxy: { host: 'a', port: 8080 }, when: '1970-01-01T00:00:00.000Z' });
  expect(page.get()).toEqual(store.store);
});

test('pages follow hand edits, keep their values through an invalid one, and hear of problems', async () => {
  const { page, store, write } = served(undefined, { schema: { volume: { type: 'number', default: 5 } } });
  write({ volume: 6 });
  await expect.poll(() => page.get('volume')).toBe(6);
  write({ volume: 'loud' });
  await expect.poll(() => failureOf(() => store.get('volume'))?.message).toContain('schema violation');
  write('{"volume": ');
  await expect.poll(() => page.problems.map(({ code }) => code)).toEqual(['file-broken']);
  expect(page.get('volume')).toBe(6);
});

test('`renderers` that cannot work is refused, and a near miss in `access` is logged', async () => {
  expect(() => served(undefined, {})).toThrow('this store has none');
  expect(() => served(undefined, { defaults: { token: '' }, access: { token: 'hidden' } })).toThrow(
    'needs an access of',
  );
  const inList = { defaults: { accounts: [] }, access: { 'accounts.token': 'main-only' } };
  expect(() => served(undefined, inList)).toThrow('"accounts" is no object');
  const { logs, ask } = served(undefined, { defaults: { apiToken: '' }, access: { apiTokn: 'main-only' } });
  expect(logs).toEqual(['`renderers.access` names "apiTokn". Did you mean "apiToken"?']);
  expect((await ask('describe')).error[1]).toContain('need a zod definition');
});
