import { expect, test } from 'vitest';
import * as z from 'zod';
import { copiesOf, using, V } from '../../support/shorthand.ts';
import { openStore } from '../../support/store.ts';

test.each([
  ['a value that `.catch()` replaced', { size: z.int().catch(1).default(1) }, { size: 'big' }, ['size', 2]],
  ['a value that the schema rejects', { size: z.int().default(1) }, { size: 'big' }, ['size', 2]],
  ['a key that was overruled', { size: z.int().default(1) }, { Size: 3, size: 4 }, ['size']],
  [
    'a value that a refinement held back',
    { range: z.object({ low: z.int().default(0), high: z.int().default(9) }).refine(({ low, high }) => low <= high) },
    { range: { low: 50 } },
    ['range.low', 2],
  ],
])('%s is copied before it goes', async (_, shape, data, [path, value]) => {
  const store = openStore({ ...V, ...data }, using(shape));
  if (value) store.settings.set(path, value);
  else store.settings.reset(path);
  await store.settings.flush();
  expect(copiesOf(store)).toEqual([{ ...V, ...data }]);
});
