import { expect, test } from 'vitest';
import * as z from 'zod';
import { createTestSettings } from '../../../src/testing.ts';
import { using } from '../../support/shorthand.ts';

test('an error has a sentence for the user, without a path, in a page too', async () => {
  const { definition } = using(
    { port: z.int().max(9, 'Choose a port up to 9.').default(1), url: z.string().default('') },
    { access: { url: 'read-only' } },
  );
  const page = createTestSettings(definition);
  const errors = await Promise.all(
    [page.set('port', 10), page.set('url', 'u')].map((write) => write.catch((error) => error)),
  );
  expect(errors.map((error) => error.userMessage)).toEqual(['Choose a port up to 9.', 'This cannot be changed here.']);
});
