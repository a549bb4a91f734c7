import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

/** As docs/architecture.md has them. */
const ROOMS = ['edits', 'schema', 'document', 'model', 'disk', 'sources'];

test("each of main's core folders imports only those before it", () => {
  const imports = ROOMS.flatMap((room) =>
    fs
      .readdirSync(`src/main/${room}`, { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => path.posix.join('src/main', room, name.replaceAll('\\', '/')))
      .flatMap((file) =>
        [...fs.readFileSync(file, 'utf8').matchAll(/from '(\..*)'/g)].map(([, target]) => ({
          file,
          from: room,
          to: /^src\/main\/([^/]+)\//.exec(path.posix.join(file, '..', target))?.[1] ?? room,
        })),
      ),
  );
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(({ from, to }) => !ROOMS.slice(0, ROOMS.indexOf(from) + 1).includes(to))).toEqual([]);
});
