import fs from 'node:fs';
import path from 'node:path';
import newest from 'typescript';
import oldest from 'typescript-5';
import { samplesFolder } from './samples.ts';

/** The oldest and the newest TypeScript that the package supports, each as `[version, module]` for `test.each`. */
export const COMPILERS = [oldest, newest].map((ts) => [ts.version, ts]);

const optionsFor = (ts) => ({
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  allowImportingTsExtensions: true,
  target: ts.ScriptTarget.ES2023 ?? ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve ?? ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  jsx: ts.JsxEmit.ReactJSX,
  types: ['node'],
});

// Parsing the libraries' declarations takes most of a compile's time, so programs share them.
const registries = new Map(COMPILERS.map(([, ts]) => [ts, ts.createDocumentRegistry(true)]));

/** Writes files, given by name, and opens them as an editor would in an app that uses the built package. */
export function openInEditor(files, ts = newest) {
  const folder = samplesFolder();
  const pathOf = (name) => path.join(folder, name).replaceAll(path.sep, '/');
  for (const [name, code] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(pathOf(name)), { recursive: true });
    fs.writeFileSync(pathOf(name), code);
  }
  const host = {
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => optionsFor(ts),
    getScriptFileNames: () => Object.keys(files).map(pathOf),
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(fs.readFileSync(name, 'utf8')),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  };
  return { editor: ts.createLanguageService(host, registries.get(ts)), folder, pathOf };
}

/** Type-checks files, given by name, as an app would against the built package. */
export function compile(files, ts = newest) {
  const { editor, folder } = openInEditor(files, ts);
  const program = editor.getProgram();
  const errors = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const message = ts.flattenDiagnosticMessageText(messageText, '\n');
    if (!file) return message;
    const name = path.relative(folder, file.fileName).replaceAll(path.sep, '/');
    return `${name}:${file.getLineAndCharacterOfPosition(start).line + 1} ${message}`;
  });
  return { errors, instantiations: program.getInstantiationCount() };
}
