import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { samplesFolder } from './samples.ts';

/** Type-checks files, given by name, as an app would against the built package. */
export function compile(files) {
  const folder = samplesFolder();
  const names = Object.entries(files).map(([name, code]) => {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, code);
    return file;
  });
  const program = ts.createProgram(names, {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Preserve,
    moduleDetection: ts.ModuleDetectionKind.Force,
    jsx: ts.JsxEmit.ReactJSX,
    types: ['node'],
  });
  const errors = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const place =
      file &&
      `${path.relative(folder, file.fileName).replaceAll(path.sep, '/')}:${file.getLineAndCharacterOfPosition(start).line + 1}`;
    return `${place} ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
  return { errors, instantiations: program.getInstantiationCount() };
}
