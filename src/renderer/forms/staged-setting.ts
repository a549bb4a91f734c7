// One setting of a draft: what its edits make of the saved value, and what main has said about the result.
import type { EditedItem } from '../../shared/edits.ts';
import { SettingsError } from '../../shared/errors.ts';
import type { StagedResult, StagedSetting } from '../../shared/protocol.ts';
import type { EntrySources } from '../../shared/tree.ts';
import type { Source } from '../../shared/types.ts';
import { freeze, getIn, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import type { Mirrored } from '../mirror-nodes.ts';
import { followItems, movedByEdit, withItemsAlong } from './edited-items.ts';
import type { StagedEdit } from './staged-edits.ts';

/** Never changed, so that an answer from main can be matched with the state that it is about. */
export interface Staged {
  readonly setting: Mirrored;
  /** The saved value that the edits were applied to. */
  readonly saved: unknown;
  readonly edits: readonly StagedEdit[];
  readonly kind: StagedEdit['kind'];
  readonly value: unknown;
  readonly source: Source;
  readonly sources: EntrySources | undefined;
  /** In a merged record, the keys of the user's saved entries that go back to their defaults. */
  readonly resetEntries: readonly string[];
  /** The saved items that edits have gone into, and where they are now. */
  readonly editedItems: readonly EditedItem[];
  /** From main's latest check. They stay until the next one, so that a message does not flicker with each key. */
  readonly errors: readonly SettingsError[];
}

export function unedited(setting: Mirrored, errors: Staged['errors'] = []): Staged {
  const { value, source, sources } = setting;
  return {
    setting,
    saved: value,
    edits: [],
    kind: 'update',
    value,
    source,
    sources,
    resetEntries: [],
    editedItems: [],
    errors,
  };
}

/** Throws what the edit throws. */
export function withEdit(staged: Staged, edit: StagedEdit): Staged {
  const { setting } = staged;
  const value = freeze(edit.apply(staged.value), staged.value, setting.keys);
  const isStillUpdate = edit.kind === 'update' && staged.kind === 'update';
  const kind = edit.kind !== 'update' || isStillUpdate ? edit.kind : 'set';
  const editedItems = isStillUpdate ? editedItemsAfter(staged, edit, value) : [];
  const next: Staged = { ...staged, edits: [...staged.edits, edit], kind, value, source: 'user', editedItems };
  if (setting.sources && isPlainObject(value)) return withEntries(next, value, staged);
  if (kind !== 'reset') return next;
  return { ...next, source: setting.source === 'user' ? 'default' : setting.source };
}

function editedItemsAfter({ editedItems, saved, value }: Staged, edit: StagedEdit, next: unknown): EditedItem[] {
  const keys = followItems(edit.seen, value, edit.inner) ?? [];
  return movedByEdit(withItemsAlong(editedItems, saved, value, keys), value, next, keys);
}

/** An entry that is left out of a merged record shows that of a lower layer. */
function withEntries(next: Staged, given: PlainObject, previous: Staged): Staged {
  const { setting, saved } = next;
  const entries: PlainObject = { ...given };
  const sources: Record<string, Source> = {};
  const resetEntries: string[] = [];
  for (const key of Object.keys({ ...(saved as PlainObject), ...given })) {
    const savedSource = getIn(setting.sources, [key]) as Source | undefined;
    const isLeftOut = !Object.hasOwn(given, key);
    const staysReset = previous.resetEntries.includes(key) && isEqual(given[key], getIn(previous.value, [key]));
    if (savedSource === 'user' && (isLeftOut || staysReset)) {
      resetEntries.push(key);
      if (isLeftOut) entries[key] = getIn(setting.defaultValue, [key]);
      sources[key] = 'default';
    } else {
      if (isLeftOut) entries[key] = getIn(saved, [key]);
      sources[key] = savedSource && isEqual(entries[key], getIn(saved, [key])) ? savedSource : 'user';
    }
  }
  const source = Object.values(sources).includes('user') ? 'user' : 'default';
  return { ...next, value: freeze(entries, previous.value), source, sources, resetEntries };
}

/** Takes on main's answer: the value as the schema tidies it, or the errors. */
export function withResult(staged: Staged, { after, errors = [] }: StagedResult): Staged {
  const checked = { ...staged, errors: errors.map((error) => new SettingsError(...error)) };
  if (!after) return checked;
  return { ...checked, value: freeze(after.value, staged.value), source: after.source, sources: after.sources };
}

/** Whether a commit would leave the setting as it is. `hasRejectedValue` is about the file, which a reset would clear. */
export function changesNothing(staged: Staged, hasRejectedValue: boolean): boolean {
  const { setting, kind, value, saved, resetEntries } = staged;
  if (kind === 'reset') {
    // An override may hide a value of the user's.
    const sources = setting.sources ? Object.values(setting.sources) : [setting.source];
    return !hasRejectedValue && !sources.some((source) => source === 'user' || source === 'override');
  }
  // The layers decide the order of a merged record's entries.
  return resetEntries.length === 0 && isEqual(value, saved, !setting.sources);
}

export function toWire({ setting, kind, value, saved, resetEntries, editedItems }: Staged): StagedSetting {
  if (kind === 'reset') return [kind, setting.keys];
  const kept =
    resetEntries.length > 0 && isPlainObject(value)
      ? Object.fromEntries(Object.entries(value).filter(([key]) => !resetEntries.includes(key)))
      : value;
  return kind === 'set' ? [kind, setting.keys, kept] : [kind, setting.keys, kept, saved, editedItems];
}
