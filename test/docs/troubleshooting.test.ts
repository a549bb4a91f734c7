import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

test('each message that the troubleshooting page quotes is in the source', () => {
  const page = fs.readFileSync('docs/troubleshooting.md', 'utf8');
  const quoted = [...page.matchAll(/^(?:###|\|) "([^"]+)"/gm)].map(([, message]) => message);
  const files = fs.readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const code = files.map((name) => fs.readFileSync(path.join('src', name), 'utf8')).join('\n');
  expect(quoted.length).toBeGreaterThan(20);
  expect(quoted.filter((message) => !code.includes(message))).toEqual([]);
});
