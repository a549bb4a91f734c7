// The second half of an import: writes what was read as one change, and reports on it.
import type { Delta } from '../../core/data/delta.ts';
import type { Part, Reading } from '../../core/data/read-values.ts';
import type { Model } from '../../core/model/model.ts';
import type { LayerValue } from '../../core/model/nodes.ts';
import { lockedError } from '../../core/model/permissions.ts';
import { plan } from '../../core/model/plan.ts';
import { takeWhatFits } from '../../core/model/refinements.ts';
import { assertKnownOptions, assertMethods } from '../../core/options.ts';
import { toProblem } from '../../core/problems.ts';
import type { SettingField } from '../../core/schema/fields.ts';
import type { Edit } from '../../shared/edits.ts';
import { type SettingPath, SettingsError } from '../../shared/errors.ts';
import { errorAt, type Keys, toPath } from '../../shared/paths.ts';
import type { Problem } from '../../shared/types.ts';
import { append, getIn, isEqual, type PlainObject } from '../../shared/values.ts';
import type { Format } from '../formats/custom.ts';
import type { Provider } from '../layers/provider.ts';
import type { UserLayer } from '../layers/user-layer.ts';
import { fileProvider, holdsNoSettings } from './import-file.ts';
import { type ImportReading, readImport } from './import-reading.ts';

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
  /** The settings that got the file's value, and the plugins that are not loaded and got its data. */
  readonly applied: readonly SettingPath[];
  /** The settings whose user's value `replace` removed. */
  readonly removed: readonly SettingPath[];
  readonly skipped: readonly Skipped[];
  /** What cost no value but is worth a look, such as a guessed encoding or a file from a newer version. */
  readonly warnings: readonly Problem[];
}

export interface ImportTarget {
  readonly model: Model;
  readonly userLayer: UserLayer;
}

/** `from` is the path of a file, or any other provider. */
export function importValues(target: ImportTarget, from: string | Provider, options: ImportOptions): ImportReport {
  assertKnownOptions('importFrom()', options, ['mode', 'dryRun', 'format']);
  const { mode = 'merge', format } = options;
  assertMethods('format', format, ['parse']);
  if (mode !== 'merge' && mode !== 'replace')
    throw new SettingsError('invalid-option', "`mode` must be 'merge' or 'replace'.");
  const provider = typeof from === 'string' ? fileProvider(from, format) : from;
  return applyImport(target, readImport(target.model, provider, mode === 'merge'), provider.name, options);
}

export function applyImport(
  { model, userLayer }: ImportTarget,
  { readings, unloaded, findings }: ImportReading,
  file: string,
  { mode, dryRun }: Pick<ImportOptions, 'mode' | 'dryRun'>,
): ImportReport {
  const isReplacing = mode === 'replace';
  const problems = findings.map((finding) => toProblem(finding));
  const isSkip = ({ code }: Problem): boolean => code === 'invalid-value' || code === 'unknown-key';
  const skipped = problems.filter(isSkip) as Skipped[];
  const imported = new Set(readings.flatMap(({ values }) => [...values.keys()]));
  // The wrong file, picked by mistake, would otherwise remove every value.
  if (isReplacing && imported.size + unloaded.length === 0 && skipped.length > 0) throw holdsNoSettings(file);
  function skip(error: unknown, keys: Keys): void {
    const { code, message } = error as SettingsError;
    skipped.push({ code: code === 'locked' ? code : 'invalid-value', message, path: toPath(keys), file });
  }

  // Each step holds the values for one setting, which are taken or skipped together.
  const steps: LayerValue[][] = [];
  for (const reading of readings) {
    const unreadPaths = new Set(reading.unread.map(({ keys }) => JSON.stringify(keys)));
    for (const field of reading.values.keys()) {
      const edits = editsFor(model, field, reading, isReplacing).filter(
        ({ keys, value }) =>
          keys.length === field.keys.length ||
          (isReplacing && value === undefined) ||
          !unreadPaths.has(JSON.stringify(keys)),
      );
      const unlocked = edits.filter(({ keys, value }) => {
        const isLocked =
          field.merged &&
          getIn(model.settings.get(field)?.layers.policy, [keys[field.keys.length] as string]) !== undefined;
        if (isLocked && value !== undefined) skip(lockedError(keys), keys);
        return !isLocked;
      });
      try {
        steps.push(plan(model, unlocked, 'main'));
      } catch (error) {
        skip(error, field.keys);
      }
    }
  }
  for (const value of isReplacing ? plan(model, [{ kind: 'reset', keys: [] }], 'main') : []) {
    if (!imported.has(value.setting.field) && value.setting.layers.user !== undefined) steps.push([value]);
  }
  const values = withoutBrokenRefinements(model, steps, skip);

  if (!dryRun) model.write(values);

  const restored: Part[] = [];
  for (const part of unloaded) {
    try {
      const delta = unloadedDeltaFor(userLayer, part, isReplacing);
      if (!dryRun && !isEqual(delta.before, delta.after)) userLayer.changeUnloaded(delta);
      restored.push(part);
    } catch (error) {
      skip(error, part.keys);
    }
  }
  const userValues = values.filter(({ layer }) => layer === 'user');
  const [applied, removed] = [true, false].map((isImported) =>
    userValues.filter(({ setting, value }) => (imported.has(setting.field) && value !== undefined) === isImported),
  );
  return {
    applied: [...(applied ?? []).map(({ setting }) => setting), ...restored].map(({ keys }) => toPath(keys)),
    removed: (removed ?? []).map(({ setting }) => toPath(setting.keys)),
    skipped,
    warnings: problems.filter((problem) => !isSkip(problem)),
  };
}

/** The change that restores the data of a plugin that is not loaded. Throws the reason if that cannot be done. */
function unloadedDeltaFor({ data }: UserLayer, { keys, json }: Part, isReplacing: boolean): Delta {
  if (data.all.some(({ location }) => isEqual(location.keys, keys))) {
    throw errorAt('invalid-value', keys, 'is in use by a plugin that is loaded. Dispose that plugin first.');
  }
  const before = data.unloadedData(keys);
  // Without the plugin's schema and migrations, two sets of its data cannot be merged.
  if (!isReplacing && before !== undefined && !isEqual(before, json)) {
    throw errorAt(
      'invalid-value',
      keys,
      "has data here already. Load that plugin first, or import with mode: 'replace'.",
    );
  }
  return { keys, before, after: json, replaces: true };
}

/** The edits that give one setting what the import has for it. */
function editsFor(model: Model, field: SettingField, reading: Reading, isReplacing: boolean): Edit[] {
  const value = reading.values.get(field);
  const setAt = (inner: Keys): Edit => ({ kind: 'set', keys: [...field.keys, ...inner], value: getIn(value, inner) });
  // Flat keys such as "proxy.port" change just what they name.
  const named = isReplacing ? undefined : reading.partial.get(field);
  if (!field.merged) return (named ?? [[]]).map(setAt);

  // A merged record is taken entry by entry, as a policy may lock some.
  const namedInEntry = new Map<string, Keys[]>();
  for (const inner of named ?? []) append(namedInEntry, inner[0] as string, inner);
  const dropped = isReplacing ? (model.settings.get(field)?.layers.user as PlainObject | undefined) : undefined;
  return Object.keys({ ...dropped, ...(value as PlainObject) }).flatMap((key) =>
    (namedInEntry.get(key) ?? [[key]]).map(setAt),
  );
}

/** The values of as many steps as fit the refinements across settings. */
function withoutBrokenRefinements(
  { refinements }: Model,
  steps: readonly LayerValue[][],
  skip: (error: unknown, keys: Keys) => void,
): LayerValue[] {
  let taken: LayerValue[] = [];
  const refused = takeWhatFits(steps, (some) => {
    const more = taken.concat(some.flat());
    if (refinements.brokenBy(more)) return false;
    taken = more;
    return true;
  });
  for (const step of refused) skip(refinements.brokenBy([...taken, ...step]), step[0]?.setting.keys ?? []);
  return taken;
}
