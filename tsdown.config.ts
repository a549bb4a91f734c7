import path from 'node:path';
import { defineConfig, type UserConfig } from 'tsdown';

/** Each entry point is also listed in package.json, under `exports` and `typesVersions`. */
const entry = {
  index: 'src/index.ts',
  main: 'src/main/index.ts',
  managed: 'src/main/managed/index.ts',
  'electron-store': 'src/main/electron-store/index.ts',
  'electron-store-in-page': 'src/main/electron-store/in-page.ts',
  preload: 'src/preload/index.ts',
  renderer: 'src/renderer/index.ts',
  react: 'src/renderer/bindings/react.ts',
  vue: 'src/renderer/bindings/vue.ts',
  svelte: 'src/renderer/bindings/svelte.ts',
  panel: 'src/renderer/panel/index.ts',
  'panel/de': 'src/renderer/panel/languages/de.ts',
  'panel/es': 'src/renderer/panel/languages/es.ts',
  'panel/fr': 'src/renderer/panel/languages/fr.ts',
  'panel/ja': 'src/renderer/panel/languages/ja.ts',
  'panel/pt-BR': 'src/renderer/panel/languages/pt-BR.ts',
  'panel/zh-CN': 'src/renderer/panel/languages/zh-CN.ts',
  secrets: 'src/renderer/secrets.ts',
  testing: 'src/testing.ts',
  worker: 'src/worker/index.ts',
};

/** These files call `require` to load a package late, so they are built only as CommonJS, which both builds import. */
const commonJsOnly = {
  lazy: 'src/main/lazy.ts',
  peers: 'src/main/managed/peers.ts',
  'migrations-lazy': 'src/core/migrations/lazy.ts',
  'electron-store-lazy': 'src/main/electron-store/lazy.ts',
  'electron-store-lazy-page-host': 'src/main/electron-store/lazy-page-host.ts',
};
const commonJsPaths = new Map(
  Object.entries(commonJsOnly).map(([name, file]) => [path.resolve(file), `./cjs/${name}.cjs`]),
);

const common: UserConfig = {
  target: 'es2023',
  fixedExtension: false,
  sourcemap: true,
  dts: true,
  logLevel: 'warn',
  checks: { pluginTimings: false },
};

export default defineConfig([
  {
    ...common,
    format: 'esm',
    entry,
    deps: { onlyBundle: [], neverBundle: [...commonJsPaths.keys()] },
    outputOptions: {
      sourcemapExcludeSources: true,
      paths: Object.fromEntries(commonJsPaths),
      // One file in place of a dozen small ones, each of which would cost an unbundled app most of a millisecond.
      codeSplitting: { groups: [{ name: 'shared', test: /src[\\/]shared[\\/].*(?<!\.d)\.ts$/ }] },
    },
  },
  {
    ...common,
    format: 'cjs',
    entry: {
      ...entry,
      ...commonJsOnly,
      // With the class as its only export, `require` gives the class itself, as it does for electron-store 8.
      'electron-store': 'src/main/electron-store/store.ts',
      'electron-store-page-host': 'src/main/electron-store/page-host.ts',
    },
    // The page host is an entry, and `paths` points its `require` there. Bundled into its caller, it would load zod at once.
    deps: { onlyBundle: [], neverBundle: ['./page-host.ts'] },
    inputOptions: { makeAbsoluteExternalsRelative: false },
    outDir: 'dist/cjs',
    outputOptions: {
      sourcemapExcludeSources: true,
      paths: { './page-host.ts': './electron-store-page-host.cjs' },
      // The bundler's helpers get a file of their own. They could otherwise land in one of main's, which pages would then load.
      codeSplitting: { groups: [{ name: 'runtime', test: /rolldown\/runtime/ }] },
    },
  },
  // A sandboxed preload must be one CommonJS file.
  {
    ...common,
    format: 'cjs',
    entry: { preload: 'src/preload/standalone.ts' },
    outputOptions: { sourcemapExcludeSources: true },
  },
]);
