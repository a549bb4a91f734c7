// The user's layer: loads it from the file, through any migrations, and saves the app's changes back.
import path from 'node:path';
import { SettingsError } from '../../shared/errors.ts';
import { type Keys, quote, startsWith, toPath } from '../../shared/paths.ts';
import { type Fields, isDeeperThan, MAX_DEPTH } from '../../shared/values.ts';
import { MAX_FILE_BYTES } from '../disk/content.ts';
import { holds, sibling } from '../disk/copies.ts';
import { Saver } from '../disk/saver.ts';
import { StoredFile } from '../disk/stored-file.ts';
import { FIRST_VERSION, type Migrations } from '../document/migrations.ts';
import type { Sets } from '../document/patch.ts';
import { asideKeys, type Plugin, stampParts, swapAside, upgradeParts, usablePart } from '../document/plugin-parts.ts';
import { readDocument, settingsAreWhole } from '../document/read-document.ts';
import { losesUnread, type Reading, readValues } from '../document/read-values.ts';
import type { Document } from '../document/text/document.ts';
import { type Upgrade, upgrade } from '../document/upgrade.ts';
import { View } from '../document/view.ts';
import { merge } from '../edits/merge.ts';
import type { Keeper, Model, ModelSetting, Write } from '../model/model.ts';
import type { Finding, Logger, Problems } from '../problems.ts';
import type { GroupField } from '../schema/fields.ts';
import { applyChanges, type Changes, jsonOf, Pending } from './pending.ts';

export interface UserFileOptions {
  readonly file: string;
  readonly model: Model;
  readonly migrations: Migrations;
  readonly problems: Problems;
  readonly logger: Logger;
  /** What `$schema` should say, if the file has none. */
  readonly schemaLink: string | undefined;
}

/** What the file holds, at the versions of this app and its plugins. */
interface Opened {
  readonly data: Fields;
  readonly reading: Reading;
  /** The plugins that work beside their own parts, and why. In `data` the two have changed places. */
  readonly stuck: ReadonlyMap<Plugin, Finding>;
  /** Where the file must be copied to before it is replaced, as migrations have run on it. */
  readonly copies: readonly string[];
  /** Whether the file has been seen at this app's version in this run. */
  readonly wasCurrent: boolean;
}

/** An unsaved change to the file that belongs to no setting in the model. */
interface RawChange {
  readonly keys: Keys;
  readonly before: unknown;
  readonly after: unknown;
  /** What to keep first: copies under these names, or for `undefined` a dated one. */
  readonly copies?: readonly (string | undefined)[];
}

export class UserFile implements Keeper {
  readonly #options: UserFileOptions;
  readonly #root: GroupField;
  readonly #saver: Saver;
  #stored: StoredFile;
  #opened: Opened;
  #pending = new Pending();
  #rawChanges: RawChange[] = [];

  constructor(options: UserFileOptions) {
    const { model } = options;
    this.#options = options;
    this.#root = model.root.field;
    this.#saver = new Saver(this, options.problems);
    this.#stored = this.#follow(options.file);
    this.#opened = this.#open(false);
    model.keeper = this;
    model.sources.add(() => this.#reload());
    model.observers.add(() => this.#isDue() && this.#saver.schedule());
    this.#show();
    this.#saver.tryNow();
  }

  /** The file in use: the main one, or this version's own when the main one must be left alone. */
  get file(): string {
    return this.#stored.path;
  }

  flush(): Promise<void> {
    return this.#saver.flush();
  }

  /** Saves, making the file if there is none. A broken file is left for the user to mend. */
  async ensureFile(): Promise<void> {
    if (!this.#stored.exists) {
      this.#rawChanges.push({ keys: ['$version'], before: undefined, after: this.#options.migrations.latest });
      this.#reload();
    }
    await this.flush().catch((error: unknown) => this.#stored.exists || Promise.reject(error));
  }

  /** Returns the failure of the last save, if there is one. */
  close(): unknown {
    const failure = this.#saver.close();
    this.#stored.close();
    return failure;
  }

  /** For the saver. */
  save(lastChance: boolean): boolean {
    let revision: Revision | undefined;
    const revise = (): Document => {
      revision = this.#revise();
      return revision.document;
    };
    if (!this.#stored.save(revise, lastChance) || !revision) return false;
    const { data, reading = this.#opened.reading } = revision;
    for (const [setting, change] of revision.reading ? [] : this.#pending.changes)
      reading.stored.set(setting.field, jsonOf(setting, change));
    this.#opened = { ...this.#opened, data, reading, copies: [], wasCurrent: true };
    this.#pending = new Pending();
    this.#rawChanges = [];
    this.#report(reading);
    return true;
  }

  mended(setting: ModelSetting, sets: Sets): unknown {
    return this.#pending.mended(setting, sets, this.#opened.reading);
  }

  record(writes: readonly Write[]): void {
    const { rules } = this.#options.model;
    const changes: Changes = writes
      .filter((write) => write.layer === 'user')
      .map((write) => {
        const isHeld = rules.valueIn(write.setting, 'user') !== write.setting.layers.user;
        return [write.setting, this.#pending.plan(write, this.#opened.reading, isHeld)];
      });
    const bound = changes.reduce((sum, [, change]) => sum + change.weight, this.#stored.size + this.#pending.weight);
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
    const before = new View(this.#root, this.#withRawChanges(this.#stored.document.data)).get(keys);
    const after = new View(this.#root, this.#toStored(changed)).get(keys);
    this.#rawChanges.push({ keys, before, after, copies: loses ? [...copies, undefined] : copies });
    for (const [setting] of own) this.#pending.changes.delete(setting);
  }

  #follow(file: string): StoredFile {
    const { problems, logger } = this.#options;
    const onChange = (): void => {
      this.#reload();
      this.#saver.retrySoon();
    };
    return new StoredFile(file, { problems, logger, isOneValue: settingsAreWhole(this.#root), onChange });
  }

  #reload(): void {
    this.#opened = this.#open(this.#opened.wasCurrent);
    this.#pending.rebase(this.#opened.reading);
    this.#show();
  }

  #open(wasCurrent: boolean): Opened {
    const { file, model, migrations, logger } = this.#options;
    const { document, exists, obstacle } = this.#stored;
    const app = !exists || this.file !== file ? { data: document.data } : this.#upgraded(document, wasCurrent);
    if ('code' in app) {
      this.#stepAside(app);
      return this.#open(wasCurrent);
    }
    const {
      data: upgraded,
      migrated,
      stuck,
    } = upgradeParts(this.#root, model.plugins, this.#withRawChanges(app.data), this.file);
    const data = swapAside(this.#root, stuck.keys(), upgraded);
    const reading = this.#read(data);
    const copies = [...migrated].map(([{ root }, from]) => `${encodeURIComponent(root.keys.join('.'))}.v${from}`);
    if (app.from) {
      copies.push(`v${app.from}`);
      logger.info(`Migrating ${file} from version ${app.from} to ${migrations.latest}.`);
    }
    if (reading.respelled > 0) logger.info(`Read ${reading.respelled} loosely written keys or values in ${this.file}.`);
    wasCurrent ||= !obstacle && app.from === undefined;
    return { data, reading, stuck, copies: copies.map((label) => sibling(this.file, label)), wasCurrent };
  }

  #upgraded(document: Document, wasCurrent: boolean): Upgrade | Finding {
    const { file, migrations } = this.#options;
    const { data } = document;
    const lostItsVersion = wasCurrent && data.$version === undefined && data.__internal__ === undefined;
    if (!lostItsVersion || holds(sibling(file, `v${FIRST_VERSION}`), document.toBytes()))
      return upgrade(data, migrations, file);
    // Either `$version` was deleted by hand, or an old file was copied back, which migrating mends.
    const faultsIn = (some: Fields): number => readValues(this.#root, some, { file }).findings.length;
    const faults = faultsIn(data);
    const migrated = faults > 0 && upgrade(data, migrations, file);
    return migrated && !('code' in migrated) && faultsIn(migrated.data) < faults ? migrated : { data };
  }

  /** Leaves the main file alone for the rest of this run, and works on this version's own. */
  #stepAside(reason: Finding): void {
    const { file, migrations, problems } = this.#options;
    const { data } = this.#stored.document;
    this.#stored.close();
    this.#stored = this.#follow(sibling(file, `v${migrations.latest}`));
    const message = `${reason.message} It is left as it is, and ${path.basename(this.file)} is used instead.`;
    problems.replace(migrations, [{ ...reason, message }]);
    const seed = Object.entries(this.#stored.exists ? {} : usablePart(this.#root, data));
    this.#rawChanges.unshift(...seed.map(([key, after]) => ({ keys: [key], before: undefined, after })));
  }

  #withRawChanges(data: Fields): Fields {
    const view = new View(this.#root, data);
    for (const { keys, before, after } of this.#rawChanges) view.set(keys, merge(before, after, view.get(keys)));
    return view.data;
  }

  #read(data: Fields, document: Document = this.#stored.document): Reading {
    return readDocument(this.#root, document, data, { file: this.file });
  }

  /** Puts the file's values in effect, with the pending changes over them. */
  #show(): void {
    const { data, reading } = this.#opened;
    const { changes } = this.#pending;
    const shown = changes.size > 0 ? this.#read(applyChanges(this.#root, data, changes)) : reading;
    this.#report(shown);
    this.#options.model.load('user', shown.values);
  }

  #report({ findings }: Reading): void {
    const stuck = [...this.#opened.stuck].map(([plugin, finding]) => {
      const sequel = `It is left as it is, and ${quote(asideKeys(plugin))} is used instead.`;
      return { ...finding, message: `${finding.message} ${sequel}` };
    });
    this.#options.problems.replace(this, [...stuck, ...findings]);
  }

  #isDue(): boolean {
    if (this.#pending.changes.size > 0 || this.#rawChanges.length > 0) return true;
    const { migrations, schemaLink } = this.#options;
    const { document, exists, obstacle, needsRepair } = this.#stored;
    if (needsRepair || !exists || obstacle) return needsRepair;
    const lacksLink = schemaLink !== undefined && document.data.$schema === undefined;
    return lacksLink || this.#opened.copies.length > 0 || migrations.versionOf(document.data) !== migrations.latest;
  }

  #assertFits(changes: Changes): void {
    const added = changes.find(([, change]) => change.value !== undefined);
    if (!added) return;
    const data = this.#toStored(
      applyChanges(this.#root, this.#opened.data, new Map([...this.#pending.changes, ...changes])),
    );
    const fault = isDeeperThan(data, MAX_DEPTH)
      ? `be nested over ${MAX_DEPTH} deep. Flatten the value.`
      : this.#stored.document.with(data).toBytes().length > MAX_FILE_BYTES &&
        'grow past 32 MiB. Keep large data in a file of its own.';
    if (fault)
      throw new SettingsError(
        'too-large',
        `The settings file would ${fault}`,
        toPath(added[0].keys),
        'This is too large to save.',
      );
  }

  #revise(): Revision {
    const stored = this.#stored;
    const { reading: before, stuck } = this.#opened;
    const changed = applyChanges(this.#root, this.#opened.data, this.#pending.changes);
    if (!stored.exists && Object.keys(changed).length === 0) return { document: stored.document, data: changed };
    const revised = stored.document.with(this.#toStored(changed));
    const document = revised.text === stored.document.text ? stored.document : revised;
    const data = swapAside(this.#root, stuck.keys(), revised.data);
    // What we write ourselves is understood, so a file with nothing amiss need not be read again.
    const reading = before.unread.length + before.findings.length > 0 ? this.#read(data, document) : undefined;

    const copies = new Set([...this.#opened.copies, ...this.#rawChanges.flatMap((change) => change.copies ?? [])]);
    const overrules = [...this.#pending.changes.values()].some((change) => change.overrules);
    if (copies.size === 0 && (overrules || (reading && losesUnread(before, reading)))) copies.add(undefined);
    for (const copy of stored.exists ? copies : []) stored.keepCopy(copy);
    return { document: revised, data, reading };
  }

  /** The data as the file shall have it. */
  #toStored(data: Fields): Fields {
    const { model, migrations, schemaLink } = this.#options;
    const parts = swapAside(this.#root, this.#opened.stuck.keys(), stampParts(this.#root, model.plugins, data));
    const stamped = migrations.stamp(parts);
    return schemaLink === undefined || '$schema' in data ? stamped : { $schema: schemaLink, ...stamped };
  }
}

interface Revision {
  readonly document: Document;
  /** As `Opened` has it. */
  readonly data: Fields;
  readonly reading?: Reading | undefined;
}
