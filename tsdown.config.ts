import { defineConfig, type UserConfig } from 'tsdown';
import { commonJsTypes } from './scripts/build/commonjs-types.mjs';
import { guardElectron } from './scripts/build/guard-electron.mjs';
import { writeExports } from './scripts/build/manifest.mjs';
import { minifyStyles } from './scripts/build/minify-styles.mjs';
import { builtinsDirectly, compactMain, cryptoOnDemand, leanOutput } from './scripts/build/start-fast.mjs';
import { trimElectronStore } from './scripts/build/trim-electron-store.mjs';

/** A line here is all that a new entry point needs: the build writes it into package.json. */
const entry = {
  index: 'src/index.ts',
  main: 'src/main/index.ts',
  preload: 'src/preload/index.ts',
  renderer: 'src/renderer/index.ts',
  react: 'src/renderer/bindings/react.ts',
  vue: 'src/renderer/bindings/vue.ts',
  svelte: 'src/renderer/bindings/svelte.ts',
  panel: 'src/renderer/panel/index.ts',
  secrets: 'src/renderer/secrets.ts',
  testing: 'src/testing.ts',
  worker: 'src/worker/index.ts',
};
/** Built by itself: sharing code with main would cut main into more files, which every app would have to load. */
const managed = { managed: 'src/main/managed/index.ts' };
const apart: UserConfig = { entry: managed, treeshake: { moduleSideEffects: false } };

const common: UserConfig = {
  target: 'es2023',
  fixedExtension: false,
  logLevel: 'warn',
  dts: false,
  checks: { pluginTimings: false },
};
const commonJs: UserConfig = { ...common, format: 'cjs', outDir: 'dist/cjs' };

/** Leaves an import out of the bundle, and points it at another of the built files. */
const pointAt = (imported: RegExp, id: string) => ({
  name: 'point-at',
  resolveId: {
    order: 'pre' as const,
    handler: (source: string) => (imported.test(source) ? { id, external: true } : null),
  },
});

const library: UserConfig = { entry, deps: { onlyBundle: [] } };

/** `lazy` is the way from a build to the one CommonJS file that both share. */
const pluginsFor = (lazy: string) => [
  pointAt(/\/lazy\.ts$/, lazy),
  guardElectron(lazy),
  cryptoOnDemand,
  minifyStyles,
  compactMain,
];
const managedPlugins = (peers: string) => [pointAt(/\/peers\.ts$/, peers), cryptoOnDemand];

export default defineConfig([
  {
    ...common,
    ...library,
    dts: true,
    plugins: [...pluginsFor('#lazy'), builtinsDirectly, commonJsTypes],
    outputOptions: leanOutput,
    hooks: { 'build:done': () => writeExports(Object.keys({ ...entry, ...managed })) },
  },
  { ...commonJs, ...library, plugins: pluginsFor('./lazy.cjs'), outputOptions: leanOutput },
  // An `import` of CommonJS makes Node compile a lexer first. So `#lazy` in package.json leads to this ES copy under the
  // condition "node-addons", which Node sets and bundlers do not.
  {
    ...common,
    entry: { 'lazy-in-node': 'src/main/lazy.ts' },
    plugins: [pointAt(/^electron-store$/, './cjs/electron-store.cjs'), builtinsDirectly],
  },
  { ...common, ...library, ...apart, dts: true, plugins: [...managedPlugins('./cjs/peers.cjs'), commonJsTypes] },
  { ...commonJs, ...library, ...apart, plugins: managedPlugins('./peers.cjs') },
  // Both builds share these three, and load the last at the first save.
  { ...commonJs, entry: 'src/main/managed/peers.ts' },
  { ...commonJs, entry: 'src/main/lazy.ts', plugins: [pointAt(/^electron-store$/, './electron-store.cjs')] },
  {
    ...commonJs,
    entry: { 'electron-store': 'node_modules/electron-store/index.js' },
    // These are in THIRD-PARTY-NOTICES.md.
    deps: { onlyBundle: ['electron-store', 'conf', 'dot-prop', 'uint8array-extras'] },
    plugins: [trimElectronStore],
    outputOptions: { exports: 'named', comments: false },
  },
  // A sandboxed preload must be one CommonJS file.
  { ...commonJs, outDir: 'dist', entry: { preload: 'src/preload/standalone.ts' }, dts: true },
]);
