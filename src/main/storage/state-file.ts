// A file that has no schema, and is used through `get` and `set`. Window state and secrets are kept in such files.
import { CopyOnWrite } from '../../core/data/copy-on-write.ts';
import { type Finding, type Logger, Problems } from '../../core/problems.ts';
import type { Keys } from '../../shared/paths.ts';
import { getIn, type PlainObject } from '../../shared/values.ts';
import { DataFile } from './data-file.ts';
import { Saver } from './saver.ts';

export class StateFile {
  readonly path: string;
  readonly #file: DataFile;
  readonly #problems: Problems;
  /** What `set` was given since the last save, by path. */
  readonly #unsaved = new Map<string, [keys: Keys, json: unknown]>();
  #dataWithUnsaved: PlainObject | undefined;
  #saver: Saver | undefined;

  constructor(file: string, logger: Logger) {
    this.path = file;
    this.#problems = new Problems(logger);
    this.#file = new DataFile(file, {
      problems: this.#problems,
      logger,
      // The first level of keys names a section, and the second an entry in it.
      isOneValue: (keys) => keys.length > 1,
      onChange: () => {
        this.#dataWithUnsaved = undefined;
        this.#saver?.retrySoon();
      },
    });
    if (this.#file.needsRepair) this.#scheduleSave();
  }

  /** Why the file cannot be read now. */
  get blockingProblem(): Finding | undefined {
    return this.#file.blockingProblem;
  }

  /** The JSON at `keys`, from memory. It includes what `set` has not saved yet. */
  get(keys: Keys): unknown {
    return getIn(this.#currentData(), keys);
  }

  /** Sets the JSON at `keys`, and saves it soon. `undefined` removes the key. */
  set(keys: Keys, json: unknown): void {
    const id = JSON.stringify(keys);
    this.#unsaved.delete(id);
    this.#unsaved.set(id, [keys, json]);
    this.#dataWithUnsaved = undefined;
    this.#scheduleSave();
  }

  /** Resolves once what `set` was given is on disk. The first attempt is made before this returns. */
  async flush(): Promise<void> {
    await this.#saver?.flush();
  }

  /** Resolves once the last good copy, too, no longer holds what the last save removed. */
  flushLastGood(): Promise<void> {
    return this.#file.flushLastGood();
  }

  /** Deletes the file with all its backups, and drops what `set` has not saved. */
  erase(): Promise<void> {
    return this.#file.erase(() => this.#unsaved.clear());
  }

  /** Saves what `set` was given, and stops following the file. */
  close(): void {
    this.#saver?.close();
    this.#file.close();
  }

  #scheduleSave(): void {
    this.#saver ??= new Saver({ file: this.path, save: (lastChance) => this.#save(lastChance) }, this.#problems);
    this.#saver.schedule();
  }

  #save(lastChance: boolean): boolean {
    const isSaved = this.#file.save(() => this.#file.document.with(this.#currentData()), lastChance);
    if (isSaved) this.#unsaved.clear();
    return isSaved;
  }

  #currentData(): PlainObject {
    const { data } = this.#file.document;
    if (this.#unsaved.size === 0) return data;
    if (this.#dataWithUnsaved) return this.#dataWithUnsaved;
    const copy = new CopyOnWrite(data);
    for (const [keys, json] of this.#unsaved.values()) {
      if (json === undefined) copy.remove(keys);
      else copy.put(keys, json);
    }
    this.#dataWithUnsaved = copy.data;
    return copy.data;
  }
}
