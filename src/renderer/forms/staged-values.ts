// What a draft shows: the mirror's values, with the staged ones laid over them. Main is not involved here.
import type { SettingPath } from '../../shared/errors.ts';
import { startsWith, toPath } from '../../shared/paths.ts';
import { collect, settingsIn, sourceAt } from '../../shared/tree.ts';
import { type Change, type Inspection, SOURCES } from '../../shared/types.ts';
import { getIn, isEqual, type PlainObject } from '../../shared/values.ts';
import type { Mirror } from '../mirror.ts';
import type { Mirrored, MirroredNode } from '../mirror-nodes.ts';
import type { StagedEdit } from './staged-edits.ts';
import { changesNothing, type Staged, unedited, withEdit } from './staged-setting.ts';

export class StagedValues {
  readonly tree: Mirror['tree'];
  readonly #mirror: Mirror;
  readonly #staged = new Map<Mirrored, Staged>();
  /** Each group's latest object, which is given again while its members are the same. */
  readonly #groups = new WeakMap<MirroredNode, PlainObject>();
  /** What each setting showed before it was last staged or unstaged, until `takeChanges`. */
  readonly #shownBefore = new Map<Mirrored, unknown>();

  constructor(mirror: Mirror) {
    this.#mirror = mirror;
    this.tree = mirror.tree;
  }

  get all(): Staged[] {
    return [...this.#staged.values()];
  }

  has(node: MirroredNode | undefined): boolean {
    return this.#staged.has(node as Mirrored);
  }

  of(setting: Mirrored): Staged | undefined {
    return this.#staged.get(setting);
  }

  /** Stages a setting, or unstages it if it has no edits. */
  put(staged: Staged): void {
    const { setting } = staged;
    if (!this.#shownBefore.has(setting)) this.#shownBefore.set(setting, (this.of(setting) ?? setting).value);
    if (staged.edits.length > 0) this.#staged.set(setting, staged);
    else this.#staged.delete(setting);
  }

  /** Applies all of the edits or, if one throws, none. */
  add(edits: readonly StagedEdit[]): void {
    const edited = new Map<Mirrored, Staged>();
    for (const edit of edits) {
      const { setting } = edit;
      edited.set(setting, withEdit(edited.get(setting) ?? this.of(setting) ?? unedited(setting), edit));
    }
    for (const staged of edited.values()) this.put(staged);
  }

  /** Starts again from the saved value, with the edits that `keep` passes. Returns the errors of those that now throw. */
  replay({ setting, edits, errors }: Staged, keep: (edit: StagedEdit) => boolean = () => true): unknown[] {
    const failures: unknown[] = [];
    let staged = unedited(setting, errors);
    for (const edit of edits.filter(keep)) {
      try {
        staged = withEdit(staged, edit);
      } catch (error) {
        failures.push(error);
      }
    }
    this.put(staged);
    return failures;
  }

  /** A setting that is back at its saved value is no longer touched, and follows other windows again. */
  unstageUnchanged(): void {
    const isRejected = ({ keys }: Mirrored): boolean =>
      this.#mirror.problems.some(({ code, path }) => code === 'invalid-value' && isEqual(path, toPath(keys)));
    for (const staged of this.all) {
      if (changesNothing(staged, isRejected(staged.setting))) this.put(unedited(staged.setting));
    }
  }

  /** The settings that were staged or unstaged since the last call, and those of them whose value has changed. */
  takeChanges(): { concerned: Mirrored[]; changes: Change[] } {
    const concerned = [...this.#shownBefore.keys()];
    const changes: Change[] = [];
    for (const [setting, previous] of this.#shownBefore) {
      const { value, source } = this.of(setting) ?? setting;
      if (!Object.is(value, previous)) changes.push({ path: toPath(setting.keys), value, previous, source });
    }
    this.#shownBefore.clear();
    return { concerned, changes };
  }

  shownAt(node: MirroredNode): unknown {
    if (!node.children) return (this.of(node) ?? node).value;
    if (!this.all.some(({ setting }) => startsWith(setting.keys, node.keys))) return this.tree.get(node.keys);
    const members = collect(node, (child) => this.shownAt(child));
    const last = this.#groups.get(node);
    if (last && hasSameMembers(last, members)) return last;
    this.#groups.set(node, members);
    return members;
  }

  get(path: SettingPath = []): unknown {
    const [node, inner] = this.tree.locate(path);
    return getIn(this.shownAt(node), inner);
  }

  inspect(path: SettingPath): Inspection<unknown> {
    const [node, inner] = this.tree.locate(path);
    const sources = settingsIn(node).map((setting) => {
      const { source, sources } = this.of(setting) ?? setting;
      return sourceAt({ keys: setting.keys, source, sources }, inner);
    });
    const source = SOURCES.findLast((layer) => sources.includes(layer)) ?? 'default';
    return { ...this.tree.inspect(path), value: this.get(path), source, locked: source === 'policy' };
  }
}

function hasSameMembers(one: PlainObject, other: PlainObject): boolean {
  const keys = Object.keys(one);
  return keys.length === Object.keys(other).length && keys.every((key) => Object.is(one[key], other[key]));
}
