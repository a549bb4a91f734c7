// The code samples in the README and the docs.
import fs from 'node:fs';
import path from 'node:path';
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
export function importSample(page, mark) {
  const file = path.join(samplesFolder(), 'sample.ts');
  fs.writeFileSync(file, samplesIn(page).find(({ code }) => code.includes(mark)).code);
  return import(file);
}
