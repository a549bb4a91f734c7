const IMPORT = /^import (?:([\w$]+)(?:, )?)?(?:\{ (.*) \})? from "electron";$/m;
const REQUIRE = 'require("electron")';

/** Has main's code get Electron through `src/main/electron.ts`, which is built to `file`. */
export const guardElectron = (file) => ({
  name: 'guard-electron',
  renderChunk(code, { fileName, moduleIds }, { format }) {
    if (!fileName.endsWith('js') || !moduleIds.some((id) => /src[\\/]main[\\/]/.test(id))) return null;
    if (format === 'cjs') return code.replaceAll(REQUIRE, `require("${file}").requireElectron()`);
    return code.replace(IMPORT, (_, whole = 'electron', names = '') =>
      [
        `import { requireElectron } from "${file}";`,
        `const ${whole} = requireElectron();`,
        `const { ${names.replaceAll(' as ', ': ')} } = ${whole};`,
      ].join('\n'),
    );
  },
});
