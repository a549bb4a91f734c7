// How a save renews the last good copy.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { failing } from '../../support/faults.ts';
import { needs } from '../../support/needs.ts';
import { openStore } from '../../support/store.ts';

const definition = defineSettings({ schema: z.object({ note: z.string().default('') }) });

function open() {
  const store = openStore({ $version: '0.0.0', note: 'first' }, { definition });
  const copy = path.join(store.folder, 'settings.last-good.json');
  const save = (note) => {
    store.settings.set('note', note);
    return store.settings.flush();
  };
  return { ...store, copy, save, copyText: () => fs.readFileSync(copy, 'utf8') };
}

test('the copy equals the file as that grows and shrinks', async () => {
  const { save, text, copyText } = open();
  for (const length of [5, 900, 3, 70_000, 69_000, 4090, 1]) {
    await save('x'.repeat(length));
    expect(copyText()).toBe(text());
  }
});

test('a hard link that a backup tool has made to the copy keeps what it had', async () => {
  const { save, text, copy, copyText } = open();
  const before = copyText();
  fs.linkSync(copy, `${copy}.snapshot`);
  await save('second');
  expect([fs.readFileSync(`${copy}.snapshot`, 'utf8'), copyText()]).toEqual([before, text()]);
});

test('a symlink that has taken the place of the copy is not followed', async () => {
  needs('symlinks');
  const { save, text, copy, copyText } = open();
  const before = copyText();
  fs.renameSync(copy, `${copy}.other`);
  fs.symlinkSync(`${copy}.other`, copy);
  await save('second');
  expect([fs.readFileSync(`${copy}.other`, 'utf8'), copyText()]).toEqual([before, text()]);
});

test('a copy that others may read does not get the new values', async () => {
  needs('file modes');
  const { save, text, copy, copyText } = open();
  fs.chmodSync(copy, 0o644);
  await save('second');
  expect([fs.statSync(copy).mode & 0o777, copyText()]).toEqual([0o600, text()]);
});

test("nor does another user's file in its place", async () => {
  needs('root');
  const { save, text, copy, copyText } = open();
  fs.chownSync(copy, 1234, 5678);
  await save('second');
  expect([fs.statSync(copy).uid, copyText()]).toEqual([0, text()]);
});

test('the copy stays whole when the disk has no room for a larger one', async () => {
  const { save, stored, copyText } = open();
  const before = copyText();
  const full = failing('writeFileSync', 'ENOSPC', (file) => String(file).includes('.tmp-'));
  await save('x'.repeat(70_000));
  expect([full.hits > 0, stored().note.length, copyText()]).toEqual([true, 70_000, before]);
});

test('a copy that a crash has torn is renewed at the next start', () => {
  const { restart, text, copy, copyText } = open();
  fs.appendFileSync(copy, 'rest of a longer file"}');
  restart();
  expect(copyText()).toBe(text());
});
