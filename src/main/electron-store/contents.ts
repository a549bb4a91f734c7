// One store's values: what the file holds, with that store's defaults added and its schema enforced.
import util from 'node:util';
import type { PlainObject } from '../../shared/values.ts';
import type { Document } from '../formats/format.ts';
import { Defaults } from './defaults.ts';
import type { StoreEvents } from './events.ts';
import { copy, RECORD_KEY } from './keys.ts';
import { type Step, stepsDue, withStep, withVersion } from './migrations.ts';
import type { CheckedOptions } from './options.ts';
import { SharedFile } from './shared-file.ts';
import { createValidator, SchemaViolation, type Validator, type Violation } from './validator.ts';

export interface Migrating {
  readonly keys: readonly string[];
  readonly target: string;
  run(step: Step): void;
}

export class Contents {
  readonly defaults: Defaults;
  readonly #options: CheckedOptions;
  readonly #validator: Validator | undefined;
  readonly #events: StoreEvents;
  #file: SharedFile | undefined;
  #cache: { readonly document: Document; readonly values: PlainObject } | undefined;
  /** The schema is not enforced meanwhile, since a migration may be what makes the values fit it. */
  #isMigrating = false;

  constructor(options: CheckedOptions, events: StoreEvents) {
    this.#options = options;
    this.#events = events;
    this.defaults = new Defaults(options);
    this.#validator = createValidator(options, this.defaults);
  }

  get file(): SharedFile {
    this.#file ??= SharedFile.open(this.#options);
    return this.#file;
  }

  /** electron-store's record of migrations. */
  get record(): unknown {
    return this.file.document.data[RECORD_KEY];
  }

  /** Lets go of the file. The next call opens it again. */
  release(): void {
    this.#file?.release();
    this.#file = undefined;
  }

  /** Runs the migrations that are due, and writes the defaults that the file lacks. */
  start(migrating: Migrating | undefined): void {
    const original = this.file.document;
    let newRecord: unknown;
    // Version 12 takes a new file to be up to date, where 8 runs every migration on it.
    if (migrating && !this.file.exists && !this.#options.isVersion8) newRecord = withVersion({}, migrating.target);
    else if (migrating) this.#migrate(migrating);

    const stored = copy(valuesIn(this.file.document));
    // Version 8 does not write the file for the schema's defaults alone.
    if (this.#options.isVersion8 && this.file.exists) this.#validator?.(stored);
    const values = this.#withDefaults(copy(stored));
    try {
      this.#enforce(values);
      if (newRecord || !util.isDeepStrictEqual(values, stored)) this.#write(values, newRecord ?? this.record);
    } catch (error) {
      if (this.#clearIfAllowed(error)) return;
      if (this.file.document !== original) this.file.commit(this.file.format.write(original.data), this);
      throw error;
    }
  }

  /** The values, from memory. The caller must not change them. */
  read(): PlainObject {
    const { document, exists } = this.file;
    if (this.#cache?.document === document) return this.#cache.values;
    try {
      const values = exists ? this.#checked(document) : this.fresh();
      this.#cache = { document, values };
      return values;
    } catch (error) {
      if (!this.#clearIfAllowed(error)) throw error;
      return this.#checked(this.file.document);
    }
  }

  /** The values of a store that has no file yet. */
  fresh(): PlainObject {
    const values = this.#withDefaults({});
    if (!this.#isMigrating) this.#validator?.(values);
    return values;
  }

  /** Adds the schema's defaults to `values`, and returns what the schema refuses in them. */
  violationsIn(values: PlainObject): readonly Violation[] {
    return this.#validator?.(values)?.violations ?? [];
  }

  /** Lets `change` work on a copy of the latest values, and stores the result. If anything throws, nothing changes. */
  change(change: (values: PlainObject) => void): void {
    this.file.catchUp();
    const values = copy(this.read());
    change(values);
    // Version 8 adds the defaults only at start, so a key that has one can be deleted there.
    this.#write(this.#options.isVersion8 ? values : this.#withDefaults(values), this.record);
  }

  /** Replaces all values. The record of migrations stays. */
  replace(values: PlainObject, withDefaults = !this.#options.isVersion8): void {
    this.file.catchUp();
    const { [RECORD_KEY]: _ignored, ...own } = copy(values);
    this.#write(withDefaults ? this.#withDefaults(own) : own, this.record);
  }

  #write(values: PlainObject, record: unknown): void {
    this.#enforce(values);
    // The record goes first, where a file that is cut off still has it.
    const document = this.file.format.write(record === undefined ? values : { [RECORD_KEY]: record, ...values });
    // Serializing changes some values, such as a Date. If the schema refuses the result, the file would no longer open.
    this.#cache = { document, values: this.#checked(document) };
    this.file.commit(document, this);
    this.file.applyMode(this.#options.configFileMode);
    this.#events.emit('change');
  }

  #checked(document: Document): PlainObject {
    if (!this.#validator) return valuesIn(document);
    const values = copy(valuesIn(document));
    this.#enforce(values);
    return values;
  }

  #enforce(values: PlainObject): void {
    // In version 8, a migration sees the schema's defaults too.
    if (this.#isMigrating && !this.#options.isVersion8) return;
    const violation = this.#validator?.(values);
    if (violation && !this.#isMigrating) throw violation;
  }

  #withDefaults(values: PlainObject): PlainObject {
    this.defaults.fill(values, !this.#isMigrating);
    return values;
  }

  #clearIfAllowed(error: unknown): boolean {
    if (!(error instanceof SchemaViolation) || !this.#options.clearInvalidConfig) return false;
    this.file.backUpBeforeSave();
    this.replace({}, true);
    this.#options.logger.warn(`The schema refused ${this.#options.file}, so it was backed up and cleared.`);
    return true;
  }

  #migrate({ keys, target, run }: Migrating): void {
    const steps = stepsDue(keys, this.record, target, this.#options.isVersion8);
    this.#isMigrating = true;
    try {
      if (steps.length > 0) this.replace(this.read(), true);
      for (const step of steps) {
        const before = this.file.document;
        try {
          run(step);
          this.#write(copy(this.read()), withStep(this.record, step.key, target));
        } catch (error) {
          this.file.commit(before, this);
          const reason = error instanceof Error && !this.#options.isVersion8 ? error.message : String(error);
          throw new Error(
            `Something went wrong during the migration! Changes applied to the store until this failed migration will be restored. ${reason}`,
            { cause: error },
          );
        }
      }
      const record = withVersion(this.record, target);
      if (record !== this.record) this.#write(this.#withDefaults(copy(this.read())), record);
    } finally {
      this.#isMigrating = false;
      this.#cache = undefined;
    }
  }
}

function valuesIn({ data }: Document): PlainObject {
  if (!Object.hasOwn(data, RECORD_KEY)) return data;
  const { [RECORD_KEY]: _record, ...values } = data;
  return values;
}
