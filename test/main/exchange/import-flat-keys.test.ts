import { expect, test } from 'vitest';
import * as z from 'zod';
import { using, V } from '../../support/shorthand.ts';
import { fileWith, openStore } from '../../support/store.ts';

const server = z.object({ host: z.string().default(''), port: z.int().default(80) });
const options = using(
  {
    proxy: server.optional(),
    zoom: z.record(z.string(), z.number()).default({}),
    hosts: z.record(z.string(), server).default({}),
  },
  { merge: ['hosts'] },
);
const mine = {
  ...V,
  proxy: { host: 'H', port: 1, later: 1 },
  zoom: { 'a.com': 2 },
  hosts: { work: { host: 'W', port: 1 } },
};

async function imported(data, { mode = 'merge', ...rest } = {}) {
  const { settings, stored } = openStore(mine, { ...options, ...rest });
  const report = await settings.importFrom(fileWith('in.json', data), { mode });
  await settings.flush();
  return { stored: stored(), skipped: report.skipped.map(({ path }) => path) };
}

test.each([
  [{ 'proxy.port': 8080 }, { proxy: { host: 'H', port: 8080, later: 1 } }],
  [{ 'Proxy.PORT': '8080' }, { proxy: { host: 'H', port: 8080, later: 1 } }],
  [{ 'zoom.b.com': 3 }, { zoom: { 'a.com': 2, 'b.com': 3 } }],
  [{ 'hosts.work.port': 2 }, { hosts: { work: { host: 'W', port: 2 } } }],
])('merging %j changes only what it names', async (data, changed) => {
  expect(await imported(data)).toEqual({ stored: { ...mine, ...changed }, skipped: [] });
});

test('an invalid one is reported, and changes nothing', async () => {
  expect(await imported({ 'proxy.port': 'high' })).toEqual({ stored: mine, skipped: ['proxy.port'] });
});

test('it takes nothing from an override', async () => {
  const { stored } = await imported({ 'proxy.port': 8080 }, { overrides: { 'proxy.host': 'OVERRIDE' } });
  expect(stored.proxy).toEqual({ host: 'H', port: 8080, later: 1 });
});

test('in replace mode it stands for the whole setting', async () => {
  expect((await imported({ 'proxy.port': 8080 }, { mode: 'replace' })).stored).toEqual({
    ...V,
    proxy: { host: '', port: 8080 },
  });
});
