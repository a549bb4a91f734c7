import { describe, expect, test } from 'vitest';
import * as yaml from 'yaml';
import * as z from 'zod';
import { using } from '../../support/shorthand.ts';
import { fileWith, openStore } from '../../support/store.ts';

const shape = {
  code: z.string().optional(),
  coerced: z.coerce.string().optional(),
  codes: z.array(z.string()).default([]),
  byName: z.record(z.string(), z.string()).default({}),
  either: z.union([z.string(), z.boolean()]).optional(),
  wrap: z.boolean().default(false),
};
const fileText = (members) => `{ "$version": "0.0.0", ${members} }`;

describe('a number where text belongs', () => {
  test.each(['3600', '1.10', '-0', '1e3', '12345678901234567890'])('is read as it was written: %s', (digits) => {
    const members = `"code": ${digits}, "coerced": ${digits}, "codes": ["a", ${digits}], "byName.a.b": ${digits}`;
    const values = { code: digits, coerced: digits, codes: ['a', digits], byName: { 'a.b': digits } };
    const store = openStore(fileText(members), using(shape));
    expect([store.settings.get(), store.settings.problems]).toMatchObject([values, []]);
    store.settings.set('wrap', true);
    expect(store.restart().settings.get()).toMatchObject(values);
  });

  test('keeps its digits when a save moves it, and costs no backup', async () => {
    const store = openStore(fileText('"codes": [1.10, /* mine */ "b", null]'), using(shape));
    store.settings.update('codes', (codes) => [...codes].reverse());
    await store.settings.flush();
    expect([store.text().includes('mine'), store.text().includes('null')]).toEqual([true, true]);
    expect([store.restart().settings.get('codes'), store.copies('replaced')]).toEqual([['b', '1.10'], []]);
  });

  test('is read so in an import and in a policy too', async () => {
    const { settings } = openStore(undefined, {
      ...using(shape),
      policyFile: fileWith('policy.json', '{"code":1.10}'),
    });
    await settings.importFrom(fileWith('backup.json', '{"codes":[2.50]}'));
    expect(settings.get()).toMatchObject({ code: '1.10', codes: ['2.50'] });
  });

  test('is text in a union only if it fits no other option', () => {
    const read = (digits) => openStore(fileText(`"either": ${digits}`), using(shape)).settings.get('either');
    expect(['1', '2.0'].map(read)).toEqual([true, '2.0']);
  });

  test('is reported where its digits are not known', async () => {
    const { settings } = openStore(undefined, using(shape));
    const { skipped } = await settings.importFrom(fileWith('old.yaml', 'code: 1.10\nwrap: true'), { format: yaml });
    expect([settings.get('code'), skipped.map(({ path }) => path)]).toEqual([undefined, ['code']]);
  });
});
