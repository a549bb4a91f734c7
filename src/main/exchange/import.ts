import path from 'node:path';
import { readValues } from '../../core/data/read-values.ts';
import type { Migrations } from '../../core/migrations/migrations.ts';
import { upgradeParts } from '../../core/migrations/plugin-parts.ts';
import { upgrade } from '../../core/migrations/upgrade.ts';
import type { Model, Write } from '../../core/model/model.ts';
import { locked } from '../../core/model/refusals.ts';
import { takeWhatFits } from '../../core/model/rules.ts';
import { planReset, planSet } from '../../core/model/writes.ts';
import { assertKnownOptions, assertMethods } from '../../core/options.ts';
import { type Finding, toProblem } from '../../core/problems.ts';
import type { SettingField } from '../../core/schema/fields.ts';
import { type SettingPath, SettingsError } from '../../shared/errors.ts';
import { type Keys, toPath } from '../../shared/paths.ts';
import type { Problem } from '../../shared/types.ts';
import { type Fields, getIn, isDeeperThan, isPlainObject, MAX_DEPTH } from '../../shared/values.ts';
import type { Format } from '../formats/custom.ts';
import { decodeText } from '../formats/encoding.ts';
import type { Found, Readable } from '../layers/admin-source.ts';
import { readDocument } from '../layers/read-document.ts';
import { encodingFindings } from '../layers/text-findings.ts';
import { type Content, describeDamage, readBytes, readContent } from '../storage/content.ts';

export interface ImportOptions {
  /** `merge`, the default, keeps the user's values that the file does not name. `replace` removes them. */
  mode?: 'merge' | 'replace';
  /** Gives the report, and changes nothing. */
  dryRun?: boolean;
  /** The default is JSON. */
  format?: Pick<Format, 'parse'>;
}

export interface Skipped extends Omit<Problem, 'code'> {
  readonly code: 'invalid-value' | 'unknown-key' | 'locked';
}

export interface ImportReport {
  /** The settings that got the file's value. */
  readonly applied: readonly SettingPath[];
  /** The settings whose user's value `replace` removed. */
  readonly removed: readonly SettingPath[];
  readonly skipped: readonly Skipped[];
  /** What cost no value but is worth a look, such as a guessed encoding or a file from a newer version. */
  readonly warnings: readonly Problem[];
}

const MAX_REPORTED = 10_000;

export function importValues(
  model: Model,
  migrations: Migrations,
  source: string | Readable,
  options: ImportOptions,
): ImportReport {
  assertKnownOptions('importFrom()', options, ['mode', 'dryRun', 'format']);
  const { mode = 'merge', dryRun, format } = options;
  assertMethods('format', format, ['parse']);
  if (mode !== 'merge' && mode !== 'replace')
    throw new SettingsError('invalid-option', "`mode` must be 'merge' or 'replace'.");
  const file = typeof source === 'string' ? source : source.name;
  const { values, findings } = read(model, migrations, source, format);
  const problems = findings.map((finding) => toProblem(finding));
  const isSkip = ({ code }: Problem): boolean => code === 'invalid-value' || code === 'unknown-key';
  const skipped = problems.filter(isSkip) as Skipped[];
  // The wrong file, picked by a slip, would otherwise remove every value.
  if (mode === 'replace' && values.size === 0 && skipped.length > 0) throw holdsNoSettings(file);
  const skip = (error: unknown, keys: readonly string[]): void => {
    const { code, message } = error as SettingsError;
    skipped.push({ code: code === 'locked' ? code : 'invalid-value', message, path: toPath(keys), file });
  };

  /** A merged record is taken entry by entry, as a policy may lock some. */
  const entriesOf = (field: SettingField, record: Fields): [Keys, unknown][] => {
    const { user, policy } = model.settings.get(field)?.layers ?? {};
    const dropped = mode === 'replace' ? Object.keys(user ?? {}).map((key) => [key, undefined]) : [];
    return Object.entries({ ...Object.fromEntries(dropped), ...record }).flatMap(([key, entry]): [Keys, unknown][] => {
      const keys = [...field.keys, key];
      if (getIn(policy, [key]) === undefined) return [[keys, entry]];
      if (entry !== undefined) skip(locked(keys), keys);
      return [];
    });
  };

  // Each step holds the writes for one setting.
  const steps: [Write, ...Write[]][] = [];
  for (const [field, value] of values) {
    try {
      const step = planSet(model, field.merged ? entriesOf(field, value as Fields) : [[field.keys, value]], 'main');
      if (step.length > 0) steps.push(step as [Write]);
    } catch (error) {
      skip(error, field.keys);
    }
  }
  for (const write of mode === 'replace' ? planReset(model, [], 'main') : []) {
    if (!values.has(write.setting.field) && write.setting.layers.user !== undefined) steps.push([write]);
  }
  let writes: Write[] = [];
  const unfit = takeWhatFits(steps, (some) => {
    const more = writes.concat(some.flat());
    const fits = !model.rules.brokenBy(more);
    if (fits) writes = more;
    return fits;
  });
  for (const step of unfit) skip(model.rules.brokenBy([...writes, ...step]), step[0].setting.keys);
  if (!dryRun) model.write(writes);

  const paths = (isSet: boolean): SettingPath[] =>
    writes
      .filter(({ layer, value }) => layer === 'user' && (value !== undefined) === isSet)
      .map(({ setting }) => toPath(setting.keys));
  return {
    applied: paths(true),
    removed: paths(false),
    skipped,
    warnings: problems.filter((problem) => !isSkip(problem)),
  };
}

function read(model: Model, migrations: Migrations, source: string | Readable, format: ImportOptions['format']): Found {
  const file = typeof source === 'string' ? source : source.name;
  const root = model.root.field;
  const notes: Finding[] = [];
  const current = (data: Fields): Fields => {
    const result = upgrade(data, migrations, file);
    if ('code' in result && result.code === 'migration-failed')
      throw new SettingsError(result.code, `${result.message} ${result.detail}`);
    if ('code' in result) notes.push(result);
    const parts = upgradeParts(root, model.plugins, 'code' in result ? data : result.data, file);
    notes.push(...parts.stuck.values());
    return parts.data;
  };
  const origin = { file, maxFindings: MAX_REPORTED, reportsUnclaimed: true };
  let reading: Found;
  if (typeof source !== 'string') reading = source.read(root, (data) => readValues(root, current(data), origin));
  else if (format) {
    const bytes = readBytes(file);
    if (!Buffer.isBuffer(bytes)) throw unreadable(file, bytes);
    const { text, encoding } = decodeText(bytes);
    notes.push(...encodingFindings(file, encoding));
    reading = readValues(root, current(parseWith(format, text, file)), origin);
  } else {
    const content = readContent(file);
    if (content.kind !== 'good') throw unreadable(file, content);
    reading = readDocument(root, content.document, current(content.document.data), origin);
  }
  reading.findings.push(...notes);
  return reading;
}

function parseWith(format: Pick<Format, 'parse'>, text: string, file: string): Fields {
  const name = path.basename(file);
  let data: unknown;
  try {
    data = format.parse(text);
  } catch (cause) {
    const message = `${name} could not be parsed: ${cause instanceof Error ? cause.message : cause}`;
    throw Object.assign(new SettingsError('file-unreadable', message), { cause });
  }
  // Lenient parsers make something of any text.
  if (!isPlainObject(data) || Object.keys(data).length === 0 || text.includes('\0')) throw holdsNoSettings(file);
  if (isDeeperThan(data, MAX_DEPTH))
    throw new SettingsError('too-large', `${name} is nested over ${MAX_DEPTH} deep. Flatten it.`);
  return data;
}

function holdsNoSettings(file: string): SettingsError {
  const message = `${path.basename(file)} holds no settings that this app can use. Check the file and its format.`;
  return new SettingsError('file-unreadable', message);
}

function unreadable(file: string, content: Exclude<Content, { kind: 'good' }>): SettingsError {
  if (content.kind === 'missing')
    return new SettingsError('file-unreadable', `${path.basename(file)} does not exist. Check the path.`);
  const { code, message, line, column } =
    content.kind === 'refused'
      ? content.finding
      : describeDamage(file, content, 'file-broken', 'Mend it, and import it again.');
  const place = line === undefined ? '' : ` (Line ${line}, column ${column}.)`;
  return new SettingsError(code === 'too-large' ? code : 'file-unreadable', message + place);
}
