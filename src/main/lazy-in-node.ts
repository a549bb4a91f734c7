// How the ES build reaches lazy.ts when it is not bundled: an `import` of CommonJS would make Node compile a lexer first.
// package.json picks this file by the condition "node-addons", which Node sets and bundlers do not.
import type * as Lazy from './lazy.ts';

const load = process.getBuiltinModule('node:module').createRequire(import.meta.url);

export const { requireElectron, requireElectronLog, requireElectronStore }: typeof Lazy = load('./cjs/lazy.cjs');
