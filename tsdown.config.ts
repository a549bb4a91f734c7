import { defineConfig, type UserConfig } from 'tsdown';

const common: UserConfig = { target: 'es2023', fixedExtension: false, logLevel: 'warn' };

export default defineConfig([
  {
    ...common,
    entry: {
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
    },
    dts: true,
    // jsonc-parser's main file is UMD, whose `require` calls break once an app bundles it. So its scanner is built in.
    alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/impl/scanner.js' },
    deps: { onlyBundle: ['jsonc-parser'] },
  },
  // A sandboxed preload must be one CommonJS file.
  { ...common, entry: { preload: 'src/preload/standalone.ts' }, format: 'cjs', dts: true },
]);
