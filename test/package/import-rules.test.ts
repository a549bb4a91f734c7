// The linter holds the direction of imports. This shows that its rules can fail, on a copy of the configuration.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { needs } from '../support/needs.ts';
import { scratchFolder } from '../support/store.ts';

const FORBIDDEN = [
  ['src/core/model/uses-node.ts', 'node:fs', 'noNodejsModules'],
  ['src/core/model/uses-electron.ts', 'electron', 'noRestrictedImports'],
  ['src/core/model/uses-service.ts', '../../main/service.ts', 'noRestrictedImports'],
  ['src/core/model/one.ts', './other.ts', 'noImportCycles'],
  ['src/core/model/other.ts', './one.ts', 'noImportCycles'],
  ['src/shared/uses-core.ts', '../core/store.ts', 'noRestrictedImports'],
  ['src/renderer/panel/uses-core.ts', '../../core/store.ts', 'noRestrictedImports'],
  ['src/main/formats/uses-storage.ts', '../storage/lock.ts', 'noRestrictedImports'],
  ['src/main/storage/uses-layers.ts', '../layers/user-layer.ts', 'noRestrictedImports'],
  ['src/main/storage/uses-jsonc.ts', '../formats/jsonc/parse.ts', 'noRestrictedImports'],
  ['src/main/layers/uses-secrets.ts', '../secrets/vault.ts', 'noRestrictedImports'],
];
const ALLOWED = [
  ['src/core/model/uses-shared.ts', '../../shared/paths.ts'],
  ['src/main/storage/uses-default-format.ts', '../formats/jsonc/index.ts'],
];

test('an import against the order of the folders, or in a circle, fails the lint', () => {
  needs('Biome');
  const folder = scratchFolder();
  const { vcs, ...configuration } = JSON.parse(fs.readFileSync('biome.json', 'utf8'));
  fs.writeFileSync(path.join(folder, 'biome.json'), JSON.stringify(configuration));
  for (const [file, imported] of [...FORBIDDEN, ...ALLOWED]) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), `import { used } from '${imported}';\n\nexport const value = used;\n`);
  }

  const biome = path.resolve('node_modules/@biomejs/biome/bin/biome');
  const { status, stdout } = spawnSync(process.execPath, [biome, 'lint', '--reporter=github'], {
    cwd: folder,
    encoding: 'utf8',
  });
  const errors = [...stdout.matchAll(/^::error title=lint\/\w+\/(\w+),file=([^,]+)/gm)].map(
    ([, rule, file]) => `${path.relative(folder, path.resolve(folder, file)).replaceAll('\\', '/')} ${rule}`,
  );
  expect([status, errors.sort()]).toEqual([1, FORBIDDEN.map(([file, , rule]) => `${file} ${rule}`).sort()]);
});
