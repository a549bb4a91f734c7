// A bundler plugin that builds electron-store without the parts that the library never uses.

const leftOut = (option) =>
  `function leftOut() { throw new Error('This copy of electron-store has no \`${option}\` option.'); }`;

const STAND_INS = {
  'ajv/dist/2020.js': `${leftOut('schema')} export { leftOut as Ajv2020 };`,
  'ajv-formats': 'export default {};',
  'debounce-fn': `export default ${leftOut('watch')}`,
  'env-paths': `export default ${leftOut('projectName')}`,
  semver: `${leftOut('migrations')} export default { valid: leftOut };`,
  // It listens for signals and then kills the process, only to remove temporary files that the library prunes itself.
  'when-exit': 'export default () => {};',
  // Given an absolute `cwd` it needs no Electron, and then answers no page on an IPC channel of its own.
  electron: 'export default {};',
};

const PREFIX = '\0stand-in:';

export const trimElectronStore = {
  name: 'trim-electron-store',
  resolveId: { order: 'pre', handler: (id) => (Object.hasOwn(STAND_INS, id) ? PREFIX + id : null) },
  load: (id) => (id.startsWith(PREFIX) ? STAND_INS[id.slice(PREFIX.length)] : null),
  // An app that esbuild bundles to an ES module has no `require`, and would find that out at its first save.
  renderChunk: (code) => code.replaceAll(/\brequire\((["']node:)/g, 'process.getBuiltinModule($1'),
};
