// Follows the README and the docs as a reader would, so that the tests run their very text.
import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { npm, root } from '../../../scripts/lib/run.mjs';
import { expect, readJson } from './scratch.ts';

const INSTALL = /^npm install (.+)$/gm;
/** A line that starts with a file's name, then a code block. */
const FILE = /^`([\w.-]+)`.*\n\n```(\w+)\n([\s\S]*?)^```/gm;

/** The text below a heading, up to the next one. */
export function section(file, heading) {
  const sections = fs.readFileSync(path.join(root, file), 'utf8').split(/^#+ /m);
  const found = sections.find((text) => text.startsWith(`${heading}\n`));
  if (!found) throw new Error(`${file} has no heading "${heading}".`);
  return found;
}

/** Runs npm without the checkout's own tools on the PATH, where they would hide a missing dependency. */
export function npmIn(cwd, ...args) {
  const name = Object.keys(process.env).find((key) => key.toUpperCase() === 'PATH');
  const folders = process.env[name].split(path.delimiter).filter((folder) => !folder.startsWith(root));
  return npm(args, { cwd, stdio: 'pipe', env: { ...process.env, [name]: folders.join(path.delimiter) } });
}

/** Writes the files that `sections` give and runs their install lines, with `source` as the package. */
export function follow(sections, folder, source) {
  const text = sections.join('\n');
  for (const [, name, language, code] of text.matchAll(FILE)) {
    const file = path.join(folder, name);
    fs.writeFileSync(file, language === 'diff' ? patch(fs.readFileSync(file, 'utf8'), code) : code);
  }
  for (const [, line] of text.matchAll(INSTALL)) {
    const args = line.split(' ').map((word) => (word.endsWith('.tgz') ? source : pinned(word)));
    npmIn(folder, 'install', '--prefer-offline', '--no-audit', '--no-fund', ...args);
  }
}

function patch(text, diff) {
  return diff.split('\n\n').reduce((result, hunk) => {
    const lines = (sign) => hunk.split('\n').flatMap((line) => (line.startsWith(sign) ? [line.slice(1)] : []));
    expect(result).toContain(lines('-').join('\n'));
    return result.replace(lines('-').join('\n'), () => lines('+').join('\n'));
  }, text);
}

/** The lock file's version, so that another package's new release does not change the test. */
function pinned(word) {
  if (word.startsWith('--')) return word;
  const [name, range = '*'] = word.split('@');
  const { version } = readJson(root, 'package-lock.json').packages[`node_modules/${name}`];
  expect(semver.satisfies(version, range), `The docs ask for ${word}, but ${version} is tested`).toBe(true);
  return `${name}@${version}`;
}
