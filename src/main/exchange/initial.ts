// The option `initial`: imports a store's first values, once. "settings.initial.json" says whether that has been done.
import fs from 'node:fs';
import path from 'node:path';
import { traceOf } from '../../core/migrations/migration-error.ts';
import type { Finding, Problems } from '../../core/problems.ts';
import { toPlainJson } from '../../core/schema/plain-json.ts';
import { freeze, isPlainObject, type PlainObject } from '../../shared/values.ts';
import type { Provider } from '../layers/provider.ts';
import { hasBytes, writeCopy } from '../storage/backups.ts';
import { ifPossible } from '../storage/fs-errors.ts';
import { makeFolder } from '../storage/ownership.ts';
import { isOnMissingDrive, sibling } from '../storage/paths.ts';
import { relatedFiles } from '../storage/related-files.ts';
import { applyImport, type ImportTarget } from './import.ts';
import { readImport } from './import-reading.ts';

/** Returns settings as a file would hold them, or undefined if there are none to take over. */
export type InitialValues = () => object | undefined;

type State = 'first-try' | 'retry' | 'done';

/** How messages name where the values came from. */
const NAME = 'the `initial` values';
const [PENDING, DONE] = [Buffer.from('"pending"\n'), Buffer.from('"done"\n')];

/** Call this before the store is opened, since that may make its file. */
export function initialStateOf(file: string): State {
  if (hasBytes(markerOf(file), PENDING)) return 'retry';
  const hasHadFile =
    fs.existsSync(markerOf(file)) || fs.existsSync(file) || isOnMissingDrive(file) || relatedFiles(file).length > 0;
  // The marker outlives `erase()`, after which the old values must not come back.
  mark(file, hasHadFile ? DONE : PENDING);
  return hasHadFile ? 'done' : 'first-try';
}

/** A failure is listed as a problem, and the next start tries again. */
export function importInitial(
  target: ImportTarget,
  initial: InitialValues,
  state: State,
  file: string,
  problems: Problems,
): void {
  // While the file cannot be read, nobody knows what the user has set since the first try.
  if (state === 'done' || target.userLayer.dataFile.blockingProblem) return;
  try {
    const data = callInitial(initial);
    if (data) problems.replace(initial, importData(target, data, state));
  } catch (error) {
    const message =
      'The `initial` function failed, so the settings start from their defaults. The next start tries again.';
    // The error's own message may quote a value, so it stays out of the log and the pages.
    const detail = error instanceof Error ? error.message : undefined;
    problems.replace(initial, [{ code: 'migration-failed', message, file, detail, trace: traceOf(error) }]);
    return;
  }
  target.userLayer.createFile(() => mark(file, DONE));
}

function callInitial(initial: InitialValues): PlainObject | undefined {
  const values: unknown = initial();
  if (values instanceof Promise) {
    values.catch(() => {});
    throw new Error('It returned a promise, but must be synchronous.');
  }
  if (values === undefined || values === null) return undefined;
  if (!isPlainObject(values)) throw new Error('It must return a plain object, or undefined.');
  return toPlainJson(freeze(values)) as PlainObject;
}

/** Returns what could not be used. */
function importData(target: ImportTarget, data: PlainObject, state: State): Finding[] {
  const provider: Provider = { name: NAME, read: () => ({ data, findings: [] }) };
  const read = readImport(target.model, provider, true);
  // What the user has set since a failed try is newer.
  for (const { values } of state === 'retry' ? read.readings : []) {
    for (const field of values.keys())
      if (target.model.settings.get(field)?.layers.user !== undefined) values.delete(field);
  }
  const { skipped } = applyImport(target, read, NAME, {});
  const refused = skipped.filter(({ message }) => !read.findings.some((finding) => finding.message === message));
  const findings = refused.map(({ path: at }): Finding => {
    const message = `${JSON.stringify(at)} in ${NAME} was not used, as it is locked or does not fit the other settings.`;
    return { code: 'invalid-value', message, path: at, mainOnly: true };
  });
  return [...read.findings, ...findings].map((finding) => ({ ...finding, file: undefined }));
}

function markerOf(file: string): string {
  return sibling(file, 'initial');
}

function mark(file: string, state: Buffer): void {
  if (hasBytes(markerOf(file), state)) return;
  ifPossible(() => {
    makeFolder(path.dirname(file));
    writeCopy(file, markerOf(file), state);
  });
}
