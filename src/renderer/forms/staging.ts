// The life of a draft's changes: staged at once, checked by main, kept on top of what other windows save, and committed.

import type { Edit } from '../../shared/edits.ts';
import { type SettingPath, SettingsError } from '../../shared/errors.ts';
import { createEventQueue, type Listeners, listen } from '../../shared/events.ts';
import { errorAt, type Keys, startsWith, unknownPath } from '../../shared/paths.ts';
import type { DraftAnswer } from '../../shared/protocol.ts';
import type { Change, Unsubscribe } from '../../shared/types.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import { ask } from '../link.ts';
import type { Mirror } from '../mirror.ts';
import type { MirroredNode } from '../mirror-nodes.ts';
import { editsFor, type StagedEdit } from './staged-edits.ts';
import { type Staged, toWire, unedited, withResult } from './staged-setting.ts';
import { StagedValues } from './staged-values.ts';

/** A field, or several, that may hold typed text which a draft has not been given. */
export interface DraftField {
  /** Called before a commit: write what is typed. */
  finish(): void;
  /** Called by `discard()`: drop what is typed. */
  revert(): void;
}

export interface DraftMembership {
  /** Unsent text makes the draft dirty. An error, for text that stands for no value, makes it refuse to commit. */
  report(hasUnsentText: boolean, error?: Error): void;
  leave(): void;
}

export interface DraftNews {
  readonly changes: readonly Change[];
  /** The settings whose value, source or errors may have changed. */
  readonly concerned: readonly Keys[];
}

/** One call of `set`, `update` or `reset` that main has not checked yet. */
interface UncheckedWrite {
  readonly edits: readonly StagedEdit[];
  refusal?: unknown;
}

/** How often a commit starts again because another window was quicker. */
const COMMIT_TRIES = 10;

export class Staging {
  readonly values: StagedValues;
  /** The same list, of the same errors, until what they say changes. */
  errors: readonly SettingsError[] = [];
  /** Resolves when main has checked every write made so far. */
  answered: Promise<void> = Promise.resolve();

  readonly #mirror: Mirror;
  readonly #events = createEventQueue(console.error);
  readonly #watchers: Listeners<[DraftNews]> = new Set();
  readonly #fields = new Map<DraftField, { hasUnsentText?: boolean; error?: SettingsError | undefined }>();
  readonly #unchecked = new Set<UncheckedWrite>();
  #ruleErrors: readonly SettingsError[] = [];
  /** Why an edit had to be dropped after it was accepted. The next commit reports it, and does not save. */
  #loss: SettingsError | undefined;
  #isCheckQueued = false;
  #commit: Promise<void> | undefined;
  #unfollow: Unsubscribe | undefined;

  constructor(mirror: Mirror) {
    this.#mirror = mirror;
    this.values = new StagedValues(mirror);
  }

  get dirty(): boolean {
    return this.values.all.length > 0 || [...this.#fields.values()].some((field) => field.hasUnsentText || field.error);
  }

  watch(listener: (news: DraftNews) => void): Unsubscribe {
    const unsubscribe = listen(this.#watchers, listener);
    this.#followWhileInUse();
    return () => {
      unsubscribe();
      this.#followWhileInUse();
    };
  }

  join(field: DraftField): DraftMembership {
    this.#fields.set(field, {});
    const report = (hasUnsentText: boolean, error?: Error): void => {
      const last = this.#fields.get(field);
      if (!last || (Boolean(last.hasUnsentText) === hasUnsentText && last.error?.message === error?.message)) return;
      this.#fields.set(field, { hasUnsentText, error: error && toSettingsError(error) });
      this.#publish();
    };
    return {
      report,
      leave: () => {
        report(false);
        this.#fields.delete(field);
      },
    };
  }

  /** An invalid value stays staged, with its errors. Only what the page may not write at all is refused. */
  async write(edits: readonly Edit[]): Promise<void> {
    const write: UncheckedWrite = { edits: edits.flatMap((edit) => editsFor(this.values, edit)) };
    this.values.add(write.edits);
    this.#unchecked.add(write);
    const checked = this.#queueCheck();
    this.#publish();
    await checked;
    if (write.refusal) throw write.refusal;
  }

  /** Drops the edits at or under `keys`. */
  revert(keys: Keys): void {
    this.#dropEdits(({ setting, inner }) => startsWith([...setting.keys, ...inner], keys));
    this.#queueCheck();
    this.#publish();
  }

  discard(): void {
    // A dialog that closes straight after Save must not take the save with it.
    if (this.#commit) {
      const discard = (): void => this.discard();
      this.#commit.then(discard, discard);
      return;
    }
    for (const { setting } of this.values.all) this.values.put(unedited(setting));
    this.#loss = undefined;
    for (const field of [...this.#fields.keys()]) field.revert();
    this.#publish();
  }

  commit(): Promise<void> {
    const run = (): Promise<void> => this.commit();
    if (this.#commit) return this.#commit.then(run, run);
    for (const field of [...this.#fields.keys()]) field.finish();
    this.#commit = this.#save().finally(() => {
      this.#commit = undefined;
      this.#rebase();
    });
    return this.#commit;
  }

  async #save(): Promise<void> {
    const fieldError = [...this.#fields.values()].find(({ error }) => error)?.error;
    if (fieldError) throw fieldError;
    for (let tries = 0; tries < COMMIT_TRIES; tries++) {
      await this.#mirror.answered;
      this.#replayOnSaved();
      this.#throwLoss();
      const sent = this.values.all;
      if (sent.length === 0) return;
      const writes = [...this.#unchecked];
      const answer = await ask<DraftAnswer>(this.#mirror.link, 'commitDraft', sent.map(toWire));
      // Main answers writes in order with its notices. So after an empty one, the mirror has what main has saved.
      await this.#mirror.write([]).catch(() => {});
      if (answer.committed) {
        const committed = new Set(sent.flatMap(({ edits }) => edits));
        this.#dropEdits((edit) => committed.has(edit));
        return;
      }
      this.#takeAnswer(sent, writes, answer);
      const refusal = writes.find((write) => write.refusal)?.refusal;
      if (refusal) throw refusal;
      this.#throwLoss();
      const [error] = [...answer.results.flatMap(({ errors = [] }) => errors), ...answer.ruleErrors];
      if (error) throw new SettingsError(...error);
    }
    const message = 'The draft was not saved, as another window keeps changing the same settings. Commit it again.';
    throw new SettingsError('list-changed', message, undefined, USER_MESSAGES.listChanged);
  }

  #throwLoss(): void {
    const loss = this.#loss;
    this.#loss = undefined;
    if (loss) throw loss;
  }

  /** One check is on its way at a time, and the next takes in all that was written meanwhile. */
  #queueCheck(): Promise<void> {
    if (!this.#isCheckQueued) this.answered = this.answered.then(() => this.#check());
    this.#isCheckQueued = true;
    return this.answered;
  }

  async #check(): Promise<void> {
    await this.#mirror.answered;
    this.#isCheckQueued = false;
    const sent = this.values.all;
    const writes = [...this.#unchecked];
    try {
      if (sent.length > 0) this.#takeAnswer(sent, writes, await ask(this.#mirror.link, 'checkDraft', sent.map(toWire)));
    } catch (error) {
      for (const write of writes) this.#refuse(write, error);
    }
    for (const write of writes) this.#unchecked.delete(write);
    this.#publish();
  }

  /** `writes` are those that main saw for the first time in `sent`. */
  #takeAnswer(sent: readonly Staged[], writes: readonly UncheckedWrite[], { results, ruleErrors }: DraftAnswer): void {
    this.#ruleErrors = ruleErrors.map((error) => new SettingsError(...error));
    for (const [index, staged] of sent.entries()) {
      const result = results[index] ?? {};
      if (result.refusal) this.#takeRefusal(staged, writes, new SettingsError(...result.refusal));
      else if (this.values.of(staged.setting) === staged) this.values.put(withResult(staged, result));
    }
  }

  #takeRefusal({ setting, edits }: Staged, writes: readonly UncheckedWrite[], error: SettingsError): void {
    const required = edits.filter((edit) => !edit.isOptional);
    const refused = writes.filter((write) => write.edits.some((edit) => required.includes(edit)));
    for (const write of refused) this.#refuse(write, error);
    if (refused.length === 0) {
      // No write waits for this answer: a policy has come, or a plugin has gone, since the edits were accepted.
      if (this.values.of(setting)?.edits.some((edit) => required.includes(edit))) this.#loss = error;
      this.#dropEdits((edit) => edits.includes(edit));
    }
    this.#queueCheck();
  }

  #refuse(write: UncheckedWrite, error: unknown): void {
    write.refusal = error;
    this.#dropEdits((edit) => write.edits.includes(edit));
  }

  #dropEdits(isDropped: (edit: StagedEdit) => boolean): void {
    for (const staged of this.values.all) {
      if (staged.edits.some(isDropped)) this.#replay(staged, (edit) => !isDropped(edit));
    }
  }

  #replay(staged: Staged, keep?: (edit: StagedEdit) => boolean): void {
    const failures = this.values.replay(staged, keep);
    if (failures.length === 0) return;
    const predicate = 'was changed elsewhere, and an edit in the draft no longer applies. Make it again.';
    this.#loss = errorAt('list-changed', staged.setting.keys, predicate, USER_MESSAGES.listChanged);
  }

  #replayOnSaved(): void {
    for (const staged of this.values.all) {
      const { setting, saved } = staged;
      if (this.#nodeAt(setting.keys) !== setting) {
        // Its plugin has gone.
        this.#loss = unknownPath(setting.keys);
        this.values.put(unedited(setting));
      } else if (!Object.is(saved, setting.value)) this.#replay(staged);
    }
  }

  /** Follows a change of the saved values. Any of them may bear on a refinement, so main checks the draft again. */
  #rebase(concerned: readonly Keys[] = []): void {
    // During a commit the change may be the commit's own, and its edits would be applied twice.
    if (!this.#commit && this.values.all.length > 0) {
      this.#replayOnSaved();
      this.#queueCheck();
    }
    this.#publish({ changes: [], concerned });
  }

  /** A draft with no changes and no listeners holds on to nothing, and so needs no disposing. */
  #followWhileInUse(): void {
    if (this.#watchers.size === 0 && this.values.all.length === 0) {
      this.#unfollow?.();
      this.#unfollow = undefined;
    } else this.#unfollow ??= this.#follow();
  }

  #follow(): Unsubscribe {
    const { tree, watchers } = this.#mirror;
    const isStaged = ({ path }: Change): boolean => this.values.has(this.#nodeAt(path));
    const endChanges = tree.subscribe((changes: readonly Change[]) =>
      this.#publish({ changes: changes.filter((change) => !isStaged(change)), concerned: [] }),
    );
    const endNews = listen(watchers, (values) => this.#rebase([...values.keys()].map(({ keys }) => keys)));
    return () => {
      endChanges();
      endNews();
    };
  }

  /** Tells the watchers of what has happened in the draft, and of `fromMirror`. */
  #publish(fromMirror: DraftNews = { changes: [], concerned: [] }): void {
    // During a commit the saved value is about to change, so a setting that equals it now may still be a change.
    if (!this.#commit) this.values.unstageUnchanged();
    if (this.values.all.length === 0) this.#ruleErrors = [];
    const { concerned, changes } = this.values.takeChanges();
    const blamed = this.#updateErrors();
    this.#followWhileInUse();
    this.#events.add(this.#watchers, {
      changes: [...fromMirror.changes, ...changes],
      concerned: [...fromMirror.concerned, ...concerned.map(({ keys }) => keys), ...blamed],
    });
    this.#events.deliver();
  }

  /** Returns the settings and groups whose errors have come or gone. */
  #updateErrors(): Keys[] {
    const before = this.errors;
    const fieldErrors = [...this.#fields.values()].flatMap(({ error }) => error ?? []);
    const found = [...this.values.all.flatMap(({ errors }) => errors), ...this.#ruleErrors, ...fieldErrors];
    const after = found.map((error) => before.find(({ message }) => message === error.message) ?? error);
    const differing = [...before, ...after].filter((error) => before.includes(error) !== after.includes(error));
    if (differing.length > 0) this.errors = Object.freeze([...new Set(after)]);
    return differing.map(({ path = [] }) => this.#nodeAt(path)?.keys ?? []);
  }

  /** Undefined for an unknown path, which a refinement is free to name. */
  #nodeAt(path: SettingPath): MirroredNode | undefined {
    try {
      return this.#mirror.tree.locate(path)[0];
    } catch {
      return undefined;
    }
  }
}

function toSettingsError(error: Error): SettingsError {
  if (error instanceof SettingsError) return error;
  return new SettingsError('invalid-value', error.message, undefined, error.message);
}
