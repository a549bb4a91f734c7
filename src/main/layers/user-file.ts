// The user's layer: loads it from the file, and saves the app's changes back.

import type { Sets } from '../../core/data/patch.ts';
import { losesUnread, type Reading } from '../../core/data/read-values.ts';
import { View } from '../../core/data/view.ts';
import { merge } from '../../core/merge/merge.ts';
import { asideKeys, type Plugin, stampParts, swapAside, upgradeParts } from '../../core/migrations/plugin-parts.ts';
import type { Keeper, Model, ModelSetting, Write } from '../../core/model/model.ts';
import type { Finding } from '../../core/problems.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import { SettingsError } from '../../shared/errors.ts';
import { quote, startsWith, toPath } from '../../shared/paths.ts';
import { type Fields, isDeeperThan, MAX_DEPTH } from '../../shared/values.ts';
import type { Document } from '../formats/format.ts';
import { MAX_FILE_BYTES } from '../storage/content.ts';
import type { DataFile } from '../storage/data-file.ts';
import { sibling } from '../storage/paths.ts';
import { Saver } from '../storage/saver.ts';
import { applyChanges, type Changes, jsonOf, Pending } from './pending.ts';
import { readDocument } from './read-document.ts';
import { type Current, VersionedFile, type VersionOptions } from './versioned-file.ts';

export interface UserFileOptions extends VersionOptions {
  readonly model: Model;
  /** What `$schema` should say, if the file has none. */
  readonly schemaLink: string | undefined;
}

/** What the file holds, at the versions of this app and its plugins. */
interface Opened extends Current {
  readonly reading: Reading;
  /** The plugins that work beside their own parts, and why. In `data` the two have changed places. */
  readonly stuck: ReadonlyMap<Plugin, Finding>;
}

/** An unsaved change to the file that belongs to no setting in the model. */
type Amendment = (current: Current) => Current;

export class UserFile implements Keeper {
  readonly #options: UserFileOptions;
  readonly #root: GroupField;
  readonly #saver: Saver;
  readonly #versioned: VersionedFile;
  /** The plugins whose part the file has had at their own version, or not at all. One that appears now is for them. */
  readonly #settled = new WeakSet<Plugin>();
  #opened: Opened;
  #pending = new Pending();
  #amendments: Amendment[] = [];

  constructor(options: UserFileOptions) {
    const { model } = options;
    this.#options = options;
    this.#root = model.root.field;
    this.#saver = new Saver(this, options.problems);
    this.#versioned = new VersionedFile(options, this.#root, () => {
      this.#reload();
      this.#saver.retrySoon();
    });
    this.#opened = this.#open();
    model.keeper = this;
    model.sources.add(() => this.#reload());
    model.observers.add(() => this.#isDue() && this.#saver.schedule());
    this.#show();
    this.#saver.tryNow();
  }

  /** The file in use: the main one, or this version's own when the main one must be left alone. */
  get file(): string {
    return this.#versioned.stored.path;
  }

  get stored(): DataFile {
    return this.#versioned.stored;
  }

  flush(): Promise<void> {
    return this.#saver.flush();
  }

  /** Saves, making the file if there is none. A broken file is left for the user to mend. */
  async ensureFile(): Promise<void> {
    if (!this.#versioned.stored.exists) {
      this.#amendments.push(({ data, copies }) => ({ data: this.#options.migrations.stamp(data), copies }));
      this.#reload();
    }
    await this.flush().catch((error: unknown) => this.#versioned.stored.exists || Promise.reject(error));
  }

  /** Returns the failure of the last save, if there is one. */
  close(): unknown {
    const failure = this.#saver.close();
    this.#versioned.stored.close();
    return failure;
  }

  /** For the saver. */
  save(lastChance: boolean): boolean {
    let next: Opened | undefined;
    const revise = (): Document => {
      const [document, opened] = this.#revise();
      next = opened;
      return document;
    };
    if (!this.#versioned.save(revise, lastChance) || !next) return false;
    if (next.reading === this.#opened.reading) {
      for (const [setting, change] of this.#pending.changes)
        next.reading.stored.set(setting.field, jsonOf(setting, change));
    }
    for (const plugin of this.#options.model.plugins) if (!next.stuck.has(plugin)) this.#settled.add(plugin);
    this.#opened = next;
    this.#pending = new Pending();
    this.#amendments = [];
    this.#report(next.reading);
    return true;
  }

  mended(setting: ModelSetting, sets: Sets): unknown {
    return this.#pending.mended(setting, sets, this.#opened.reading);
  }

  record(writes: readonly Write[]): void {
    const { rules } = this.#options.model;
    const changes: Changes[number][] = [];
    let bound = this.#versioned.stored.size + this.#pending.weight;
    for (const write of writes) {
      if (write.layer !== 'user') continue;
      const isHeld = rules.valueIn(write.setting, 'user') !== write.setting.layers.user;
      const change = this.#pending.plan(write, this.#opened.reading, isHeld);
      changes.push([write.setting, change]);
      bound += change.weight;
    }
    // Also true when infinite weights have made the sum NaN.
    if (!(bound < MAX_FILE_BYTES)) this.#assertFits(changes);
    for (const [setting, change] of changes) this.#pending.put(setting, change);
  }

  /** What the plugin has changed is still saved, though nothing can read it any more. */
  release(plugin: Plugin): void {
    const { data, reading, stuck, copies } = this.#opened;
    const own = [...this.#pending.changes].filter(([setting]) => startsWith(setting.keys, plugin.root.keys));
    if (own.length === 0) return;
    const changed = applyChanges(this.#root, data, own);
    const loses = own.some(([, change]) => change.overrules) || losesUnread(reading, this.#read(changed));
    const keys = stuck.has(plugin) ? asideKeys(plugin) : plugin.root.keys;
    const [before, after] = [this.#current().data, this.#toStored(changed)].map((all) =>
      new View(this.#root, all).get(keys),
    );
    this.#amendments.push((current) => {
      const view = new View(this.#root, current.data);
      let needsCopy = loses;
      view.set(keys, merge(before ?? {}, after, view.get(keys), { onClash: () => (needsCopy = true) }));
      return { data: view.data, copies: [...current.copies, ...copies, ...(needsCopy ? [undefined] : [])] };
    });
    for (const [setting] of own) this.#pending.changes.delete(setting);
  }

  #reload(): void {
    this.#opened = this.#open();
    this.#pending.rebase(this.#opened.reading);
    this.#show();
  }

  #current(): Current {
    return this.#amendments.reduce((current, amend) => amend(current), this.#versioned.read());
  }

  #open(): Opened {
    const { model, logger } = this.#options;
    const current = this.#current();
    const {
      data: upgraded,
      migrated,
      stuck,
    } = upgradeParts(this.#root, model.plugins, current.data, this.file, (plugin) => this.#settled.has(plugin));
    for (const plugin of model.plugins) if (!migrated.has(plugin) && !stuck.has(plugin)) this.#settled.add(plugin);
    const data = swapAside(this.#root, stuck.keys(), upgraded);
    const copies = [...current.copies];
    for (const [{ root }, { from, doubts = [] }] of migrated) {
      copies.push(sibling(this.file, `${root.keys.join('.').replace(/[^\w.@-]/g, '_')}.v${from}`));
      for (const doubt of doubts) logger.warn(`${quote(root.keys)}: ${doubt}`);
    }
    const reading = this.#read(data);
    if (reading.respelled > 0) logger.info(`Read ${reading.respelled} loosely written keys or values in ${this.file}.`);
    return { data, copies, reading, stuck };
  }

  #read(data: Fields, document: Document = this.#versioned.stored.document): Reading {
    return readDocument(this.#root, document, data, { file: this.file });
  }

  /** Puts the file's values in effect, with the pending changes over them. */
  #show(): void {
    const { data, reading } = this.#opened;
    const { changes } = this.#pending;
    const shown = changes.size > 0 ? this.#read(applyChanges(this.#root, data, changes)) : reading;
    this.#report(shown);
    this.#options.model.load('user', shown.values, shown.stored.keys());
  }

  #report({ findings }: Reading): void {
    const stuck = [...this.#opened.stuck].map(([plugin, finding]) => {
      const sequel = `It is left as it is, and ${quote(asideKeys(plugin))} is used instead.`;
      return { ...finding, message: `${finding.message} ${sequel}` };
    });
    this.#options.problems.replace(this, [...stuck, ...findings]);
  }

  #isDue(): boolean {
    if (this.#pending.changes.size + this.#amendments.length + this.#opened.copies.length > 0) return true;
    const { document, exists, blockingProblem } = this.#versioned.stored;
    const lacksLink = this.#options.schemaLink !== undefined && document.data.$schema === undefined;
    return this.#versioned.isBehind || (exists && !blockingProblem && lacksLink);
  }

  #assertFits(changes: Changes): void {
    const added = changes.find(([, change]) => change.value !== undefined);
    if (!added) return;
    const data = this.#toStored(
      applyChanges(this.#root, this.#opened.data, new Map([...this.#pending.changes, ...changes])),
    );
    const fault = isDeeperThan(data, MAX_DEPTH)
      ? `be nested over ${MAX_DEPTH} deep. Flatten the value.`
      : this.#versioned.stored.document.with(data).toBytes().length > MAX_FILE_BYTES &&
        'grow past 32 MiB. Keep large data in a file of its own.';
    if (!fault) return;
    throw new SettingsError(
      'too-large',
      `The settings file would ${fault}`,
      toPath(added[0].keys),
      'This is too large to save.',
    );
  }

  /** The document to save, and what will be open once it is saved. Keeps the copies that must come first. */
  #revise(): [Document, Opened] {
    const { stored } = this.#versioned;
    const { reading: before, stuck } = this.#opened;
    const changed = applyChanges(this.#root, this.#opened.data, this.#pending.changes);
    const isNeeded = stored.exists || Object.keys(changed).length > 0;
    const revised = isNeeded ? stored.document.with(this.#toStored(changed)) : stored.document;
    const data = swapAside(this.#root, stuck.keys(), revised.data);
    // What we write ourselves is understood, so a file with nothing amiss need not be read again.
    const isTidy = before.unread.length + before.findings.length === 0;
    const reading = isTidy
      ? before
      : this.#read(data, revised.text === stored.document.text ? stored.document : revised);

    const copies = new Set(this.#opened.copies);
    const overrules = [...this.#pending.changes.values()].some((change) => change.overrules);
    if (copies.size === 0 && (overrules || losesUnread(before, reading))) copies.add(undefined);
    for (const copy of stored.exists ? copies : []) stored.backUp(copy);
    return [revised, { data, copies: [], reading, stuck }];
  }

  /** The data as the file shall have it. */
  #toStored(data: Fields): Fields {
    const { model, migrations, schemaLink } = this.#options;
    const parts = swapAside(this.#root, this.#opened.stuck.keys(), stampParts(this.#root, model.plugins, data));
    const stamped = migrations.stamp(parts);
    return schemaLink === undefined || '$schema' in data ? stamped : { $schema: schemaLink, ...stamped };
  }
}
