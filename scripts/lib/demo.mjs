// Builds the demo. Its manifest is not called package.json, because the demo finds the library by its public
// names only while the nearest package.json is the library's own.
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { root } from './run.mjs';

/** Bundles the demo into an app that needs no node_modules, and returns that app's folder. */
export function buildDemo() {
  const source = path.join(root, 'demo');
  const outdir = path.join(source, 'dist');
  fs.rmSync(outdir, { recursive: true, force: true });
  // Without the demo's tsconfig.json, which points at src/, it is the built package that is bundled.
  const common = { absWorkingDir: source, bundle: true, target: 'es2023', logLevel: 'warning', tsconfigRaw: {} };
  buildSync({
    ...common,
    entryPoints: { main: 'main/index.ts', preload: 'preload.ts' },
    outdir,
    platform: 'node',
    external: ['electron'],
    outExtension: { '.js': '.cjs' },
  });
  buildSync({
    ...common,
    entryPoints: ['pages/notes.ts', 'pages/preferences.ts', 'pages/*.html', 'pages/*.css'],
    outdir: path.join(outdir, 'pages'),
    loader: { '.html': 'copy', '.css': 'copy' },
  });
  fs.copyFileSync(path.join(source, 'manifest.json'), path.join(outdir, 'package.json'));
  return outdir;
}
