import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { fileWith, openStore, scratchFolder } from '../support/store.ts';

/** The watches that are open, and all that they have reported. */
function spyOnWatches() {
  const [open, events, watch] = [new Set(), [], fs.watch];
  const spy = vi.spyOn(fs, 'watch').mockImplementation((...args) => {
    const watcher = watch(...args);
    open.add(watcher);
    return watcher.on('change', (_, name) => events.push(name)).on('close', () => open.delete(watcher));
  });
  onTestFinished(() => spy.mockRestore());
  return { open, events };
}

/** The first poll looks whatever it finds, and would hide a change that no later one notices. */
async function pastFirstPoll(file) {
  const stat = vi.spyOn(fs, 'stat');
  await expect.poll(() => stat.mock.calls.filter(([polled]) => polled === file).length).toBeGreaterThan(1);
  stat.mockRestore();
}

describe.each([
  ['had the file', { $version: '0.0.0', theme: 'dark' }],
  ['never had the file', undefined],
])('a folder that %s', (_, content) => {
  test('is let go when it is deleted, and watched again when it is back', async () => {
    const { open, events } = spyOnWatches();
    const file = path.join(path.dirname(fileWith('Preferences', '')), 'settings.json');
    const { settings, folder, write } = openStore(content, { file });
    await pastFirstPoll(file);
    fs.rmSync(folder, { recursive: true });
    await expect.poll(() => [open.size, settings.get('theme')]).toEqual([0, 'system']);
    expect(events.length).toBeLessThan(50);

    fs.mkdirSync(folder);
    await expect.poll(() => open.size).toBe(1);
    events.length = 0;
    write({ $version: '0.0.0', theme: 'light' });
    await expect.poll(() => [settings.get('theme'), events.includes('settings.json')]).toEqual(['light', true]);
  });

  test('is made again by the next save', async () => {
    const { settings, folder, stored } = openStore(content);
    fs.rmSync(folder, { recursive: true });
    settings.set('editor.wrap', true);
    await settings.flush();
    expect(stored()).toEqual({ $version: '0.0.0', editor: { wrap: true } });
  });
});

test('a folder that is not there at start is watched once it is', async () => {
  const { open } = spyOnWatches();
  const policyFile = path.join(scratchFolder(), 'company', 'policy.json');
  const { settings } = openStore(undefined, { policyFile });
  await pastFirstPoll(policyFile);
  fs.mkdirSync(path.dirname(policyFile));
  await expect.poll(() => open.size).toBe(2);
  fs.writeFileSync(policyFile, '{ "theme": "light" }');
  await expect.poll(() => settings.get('theme')).toBe('light');
});

// Windows repeats this event without end, in nodejs/node 61398. Wine does not, so the test sends it.
test.each([
  ["the folder's own path", (watcher, folder) => watcher.emit('change', 'rename', path.toNamespacedPath(folder))],
  ['an error', (watcher) => watcher.emit('error', new Error('EPERM'))],
])('a watch that reports %s is closed at once, and made anew', async (_, report) => {
  const { open } = spyOnWatches();
  const { folder } = openStore();
  const [first] = open;
  const close = vi.spyOn(first, 'close');
  report(first, folder);
  expect(close).toHaveBeenCalled();
  await expect.poll(() => [open.has(first), open.size]).toEqual([false, 1]);
});
