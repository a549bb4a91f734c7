// Bundler plugins that shorten the import of /main.
import crypto from 'node:crypto';
import { minifySync } from 'rolldown/utils';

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

/**
 * Parsing is most of what importing /main costs, so its ES files lose their white space and the names of their local
 * variables. Functions keep theirs, for stack traces. One character beyond ASCII would double a file's size in V8.
 */
export const compactMain = {
  name: 'compact-main',
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle).filter(({ fileName }) => /^(main|core-[\w-]+)\.js$/.test(fileName))) {
      const mangle = { toplevel: false, keepNames: true };
      chunk.code = minifySync(chunk.fileName, chunk.code, { mangle, compress: false })
        .code.replaceAll(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
        // Node prints the line of an uncaught error, so each function starts a new one.
        .replaceAll(/(?<=[;}])(?=function \w)/g, '\n');
    }
  },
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
