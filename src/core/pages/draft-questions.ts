// Main's side of a page's draft: checks it without saving, or writes all of it at once.
import type { EditedItem } from '../../shared/edits.ts';
import { SettingsError } from '../../shared/errors.ts';
import { errorAt, type Keys, toKeys, unknownPath } from '../../shared/paths.ts';
import type { DraftAnswer, StagedResult, StagedSetting, WireError } from '../../shared/protocol.ts';
import { compose, sourceAt } from '../../shared/tree.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import { isEqual } from '../../shared/values.ts';
import { type Resolved, resolve } from '../model/layers.ts';
import type { Model } from '../model/model.ts';
import type { LayerValue, ModelGroup, ModelSetting } from '../model/nodes.ts';
import { locate } from '../model/permissions.ts';
import { plan } from '../model/plan.ts';
import { fieldAlong, holdsMainOnly } from '../schema/fields.ts';
import { type UserIssue, userIssuesOf } from '../schema/user-issues.ts';
import { malformed, type Questions, toWireError } from './host.ts';

/** What one staged setting would do to the model. */
interface Plan {
  readonly setting?: ModelSetting;
  readonly writes: readonly LayerValue[];
  readonly result: StagedResult;
  /** Whether it is an update of a value that has changed since. */
  readonly isStale?: boolean;
}

export function draftQuestions(model: Model): Questions {
  return {
    checkDraft: (staged) => answerDraft(model, staged, false),
    commitDraft: (staged) => answerDraft(model, staged, true),
  };
}

function answerDraft(model: Model, staged: unknown, shouldCommit: boolean): DraftAnswer {
  const plans = toStagedSettings(staged).map((one) => planStaged(model, one));
  const ruleErrors = brokenRules(model, plans);
  const isAcceptable = ruleErrors.length === 0 && plans.every(({ result, isStale }) => result.after && !isStale);
  const committed = shouldCommit && isAcceptable;
  if (committed) model.write(plans.flatMap(({ writes }) => writes));
  return { results: plans.map(({ result }) => result), ruleErrors, committed };
}

function toStagedSettings(given: unknown): StagedSetting[] {
  if (!Array.isArray(given)) throw malformed();
  const staged = given.map((one): StagedSetting => {
    if (!Array.isArray(one) || !['set', 'update', 'reset'].includes(one[0])) throw malformed();
    return [one[0], toKeys(one[1]), one[2], one[3], toEditedItems(one[4] ?? [])];
  });
  // Each is planned against the saved value, so a second one for a setting would undo the first.
  if (new Set(staged.map(([, keys]) => JSON.stringify(keys))).size < staged.length) throw malformed();
  return staged;
}

function toEditedItems(given: unknown): EditedItem[] {
  if (!Array.isArray(given) || !given.every(Array.isArray)) throw malformed();
  return given.map(([before, after]) => [toKeys(before), toKeys(after)]);
}

function planStaged(model: Model, [kind, keys, value, before, editedItems = []]: StagedSetting): Plan {
  let setting: ModelSetting | undefined;
  try {
    setting = settingAt(model, keys);
    const writes = plan(model, [{ kind, keys, value }], 'page').map((write) => withEditedItems(write, editedItems));
    const isStale = kind === 'update' && !isEqual(before, setting.value);
    return { setting, writes, isStale, result: { after: resolveAfter(model, setting, writes) } };
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    if (!setting || error.code !== 'invalid-value') return { writes: [], result: { refusal: toWireError(error) } };
    // A write stops at the first bad field, but a form marks them all.
    const issues = userIssuesOf(setting.field.schema, value);
    const errors = issues.length > 0 ? issues.map((issue) => toError(keys, issue)) : [toWireError(error)];
    return { setting, writes: [], result: { errors } };
  }
}

/** Lets an item whose id was edited keep what the file holds for it beyond the schema. */
function withEditedItems(write: LayerValue, editedItems: readonly EditedItem[]): LayerValue {
  const { setting, edits } = write;
  // The page's indexes are those of the list in effect, which must be the user's own.
  const isUsers = ([keys]: EditedItem): boolean => sourceAt(setting, keys) === 'user';
  const [first, ...rest] = edits;
  return first ? { ...write, edits: [{ ...first, editedItems: editedItems.filter(isUsers) }, ...rest] } : write;
}

function settingAt(model: Model, keys: Keys): ModelSetting {
  const [node, inner] = locate(model, keys, 'page');
  if (node.children || inner.length > 0) throw unknownPath(keys);
  return node;
}

function resolveAfter(model: Model, setting: ModelSetting, writes: readonly LayerValue[]): Resolved {
  const written = Object.fromEntries(writes.map(({ layer, value }) => [layer, value]));
  return resolve(setting.field, { ...model.refinements.layersOf(setting), ...written });
}

/** The errors of the refinements across settings. A group that holds an invalid value is not judged until that is fixed. */
function brokenRules(model: Model, plans: readonly Plan[]): WireError[] {
  const unjudged = new Set(plans.flatMap(({ setting, result }) => (setting && result.errors ? setting.refinedBy : [])));
  const writes = plans.flatMap((one) => one.writes);
  if (!model.refinements.brokenBy(writes)) return [];

  const results = new Map(plans.map(({ setting, result }) => [setting, result.after]));
  const valueAfter = (setting: ModelSetting): unknown => (results.get(setting) ?? setting).value;
  const groups = [...new Set(writes.flatMap(({ setting }) => setting.refinedBy))].filter(
    (group) => !unjudged.has(group),
  );
  const errors = groups.flatMap((group) => errorsOfRule(group, compose(group, valueAfter)));
  return errors.length > 0 || unjudged.size > 0 ? errors : [doesNotFit()];
}

function errorsOfRule({ field, keys }: ModelGroup, values: unknown): WireError[] {
  if (!field.rule) return [];
  return userIssuesOf(field.rule, values, USER_MESSAGES.doesNotFit).map((issue) =>
    // The app's own message about a main-only setting may name or quote it.
    holdsMainOnly(fieldAlong(field, issue.at)) ? doesNotFit() : toError(keys, issue),
  );
}

function doesNotFit(): WireError {
  return ['invalid-value', USER_MESSAGES.doesNotFit, undefined, USER_MESSAGES.doesNotFit];
}

function toError(keys: Keys, { at, userMessage }: UserIssue): WireError {
  const full = [...keys, ...at];
  if (full.length === 0) return ['invalid-value', `The draft was refused: ${userMessage}`, undefined, userMessage];
  return toWireError(errorAt('invalid-value', full, `was refused: ${userMessage}`, userMessage));
}
