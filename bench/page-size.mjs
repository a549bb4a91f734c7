import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { root } from '../scripts/lib/run.mjs';

/** What a page ships when it imports `names` from an entry point: minified, gzipped bytes, and the files in them. */
export function pageSize(entry, names = '*') {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: `export ${names} from 'electron-settings-service/${entry}'`, resolveDir: root },
    external: ['react', 'vue'],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  return { bytes: gzipSync(outputFiles[0].contents, { level: 9 }).length, inputs: Object.keys(metafile.inputs) };
}
