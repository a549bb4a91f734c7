// A bundler plugin that builds electron-store without the parts that the library never uses.

const leftOut = (option) =>
  `function leftOut() { throw new Error('This copy of electron-store has no \`${option}\` option.'); }`;

const STAND_INS = {
  'ajv/dist/2020.js': `${leftOut('schema')} export { leftOut as Ajv2020 };`,
  'ajv-formats': 'export default {};',
  'debounce-fn': `export default ${leftOut('watch')}`,
  'env-paths': `export default ${leftOut('projectName')}`,
  semver: `${leftOut('migrations')} export default { valid: leftOut };`,
  // It writes only staging files, which `put` makes atomic. The original also blocks for a second on a held file.
  atomically: `import fs from 'node:fs';
    export function writeFileSync(file, data, { mode }) {
      const descriptor = fs.openSync(file, 'wx', mode);
      try {
        fs.writeFileSync(descriptor, data);
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    }`,
  // Given an absolute `cwd` it needs no Electron, and then answers no page on an IPC channel of its own.
  electron: 'export default {};',
};

const PREFIX = '\0stand-in:';
/** Before each write it looks in the file for the record of its migrations. A staging file is new, so that only throws. */
const LOOKS_FOR_RECORD = 'if (!isFromFile && !hasStoreKey(value, INTERNAL_KEY))';

export const trimElectronStore = {
  name: 'trim-electron-store',
  resolveId: { order: 'pre', handler: (id) => (Object.hasOwn(STAND_INS, id) ? PREFIX + id : null) },
  load: (id) => (id.startsWith(PREFIX) ? STAND_INS[id.slice(PREFIX.length)] : null),
  transform: (code) => (code.includes(LOOKS_FOR_RECORD) ? code.replace(LOOKS_FOR_RECORD, 'if (false)') : null),
  // An app that esbuild bundles to an ES module has no `require`, and would find that out at its first save.
  renderChunk: (code) => code.replaceAll(/\brequire\((["']node:)/g, 'process.getBuiltinModule($1'),
};
