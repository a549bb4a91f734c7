// Bundler plugins that shorten the import of /main.
import crypto from 'node:crypto';

const CRYPTO = '\0crypto-on-demand';

/** Importing `node:crypto` takes a tenth of a start that may not use it. So its functions load it at their first call. */
export const cryptoOnDemand = {
  name: 'crypto-on-demand',
  resolveId: { order: 'pre', handler: (id) => (id === 'node:crypto' ? CRYPTO : null) },
  load: (id) =>
    id === CRYPTO
      ? Object.keys(crypto)
          .filter((name) => /^[a-z]/.test(name) && typeof crypto[name] === 'function')
          .map(
            (name) => `export const ${name} = (...args) => process.getBuiltinModule('node:crypto').${name}(...args);`,
          )
          .join('\n')
      : null,
};

/** One character beyond ASCII makes V8 decode and hold a whole file at two bytes a character. */
export const asciiOnly = {
  name: 'ascii-only',
  renderChunk: (code, { fileName }) =>
    fileName.endsWith('js')
      ? code.replaceAll(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      : null,
};

const BUILTIN = /^import (?:([\w$]+)|\{ (.*) \}) from ("node:[\w/]+");$/gm;

/** An ES import of a built-in module makes Node read each of its exports, and so load the ones that are lazy. */
export const builtinsDirectly = {
  name: 'builtins-directly',
  renderChunk: (code, { fileName }) =>
    fileName.endsWith('js')
      ? code.replaceAll(
          BUILTIN,
          (_, whole, names, id) =>
            `const ${whole ?? `{ ${names.replaceAll(' as ', ': ')} }`} = process.getBuiltinModule(${id});`,
        )
      : null,
};

/** Each file costs a start half a millisecond, so what entry points share goes into two. The types keep the comments. */
export const leanOutput = {
  comments: { jsdoc: false },
  codeSplitting: {
    groups: [
      { name: 'shared', test: /src[\\/]shared[\\/].*(?<!\.d)\.ts$/, priority: 1 },
      { name: 'core', test: /src[\\/]main[\\/].*(?<!\.d)\.ts$/, minShareCount: 2 },
    ],
  },
};
