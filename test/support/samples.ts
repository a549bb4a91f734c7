// The code samples in the README and the docs.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';

export function samplesIn(page) {
  const blocks = fs.readFileSync(page, 'utf8').matchAll(/^```(tsx?)\b.*\n([\s\S]*?)^```/gm);
  return [...blocks].map(([, language, code]) => ({ language, code }));
}

/** Inside the checkout, so that samples find the package and its dependencies by name. */
export function samplesFolder() {
  fs.mkdirSync('test-results', { recursive: true });
  const folder = fs.mkdtempSync(path.resolve('test-results', 'samples-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs the sample that holds `mark`, and returns its exports. */
export async function importSample(page, mark) {
  // Compiled here, since under Wine there is no Vite to do it.
  const { default: ts } = await import('typescript');
  const { code } = samplesIn(page).find((sample) => sample.code.includes(mark));
  const file = path.join(samplesFolder(), 'sample.mjs');
  fs.writeFileSync(file, ts.transpile(code, { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2023 }));
  return import(pathToFileURL(file).href);
}
