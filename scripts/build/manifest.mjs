import fs from 'node:fs';

/** Keeps `exports` in package.json in step with the entry points, and `typesVersions` for TypeScript's `node10`. */
export function writeExports(entries) {
  const file = new URL('../../package.json', import.meta.url);
  const text = fs.readFileSync(file, 'utf8');
  const manifest = { ...JSON.parse(text), exports: {}, typesVersions: { '*': {} } };
  for (const name of entries) {
    manifest.exports[name === 'index' ? '.' : `./${name}`] = {
      import: `./dist/${name}.js`,
      default: `./dist/cjs/${name}.cjs`,
    };
    if (name !== 'index') manifest.typesVersions['*'][name] = [`./dist/cjs/${name}.d.cts`];
  }
  Object.assign(manifest.exports, { './preload.cjs': './dist/preload.cjs', './package.json': './package.json' });
  manifest.typesVersions['*']['preload.cjs'] = ['./dist/preload.d.cts'];
  if (JSON.stringify(manifest) !== JSON.stringify(JSON.parse(text))) {
    fs.writeFileSync(file, `${JSON.stringify(manifest, null, 2)}\n`);
  }
}
