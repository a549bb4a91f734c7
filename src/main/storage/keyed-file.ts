import { Draft } from '../../core/data/draft.ts';
import { type Logger, Problems } from '../../core/problems.ts';
import type { Keys } from '../../shared/paths.ts';
import { type Fields, getIn } from '../../shared/values.ts';
import { Saver } from './saver.ts';
import { StoredFile } from './stored-file.ts';

/** A stored file without a schema, read and written by key. Window placements and secrets each have one. */
export class KeyedFile {
  readonly #stored: StoredFile;
  readonly #saver: Saver;
  readonly #pending = new Map<string, [keys: Keys, json: unknown]>();
  #data: Fields | undefined;

  constructor(file: string, logger: Logger) {
    const problems = new Problems(logger);
    this.#saver = new Saver({ file, save: (lastChance) => this.#save(lastChance) }, problems);
    this.#stored = new StoredFile(file, {
      problems,
      logger,
      // The first level names a section, and the second an entry in it.
      isOneValue: (keys) => keys.length > 1,
      onChange: () => {
        this.#data = undefined;
        this.#saver.retrySoon();
      },
    });
    if (this.#stored.needsRepair) this.#saver.schedule();
  }

  /** Why the file's content is not known now, if it is not. */
  get obstacle(): string | undefined {
    return this.#stored.obstacle?.message;
  }

  /** From memory, pending changes included. */
  get(keys: Keys): unknown {
    return getIn(this.#current(), keys);
  }

  /** `undefined` removes the key. */
  set(keys: Keys, json: unknown): void {
    const id = JSON.stringify(keys);
    this.#pending.delete(id);
    this.#pending.set(id, [keys, json]);
    this.#data = undefined;
    this.#saver.schedule();
  }

  /** Makes the first try before it returns. */
  flush(): Promise<void> {
    return this.#saver.flush();
  }

  flushLastGood(): Promise<void> {
    return this.#stored.flushLastGood();
  }

  dispose(): void {
    this.#saver.close();
    this.#stored.close();
  }

  #current(): Fields {
    if (this.#data) return this.#data;
    const draft = new Draft(this.#stored.document.data);
    for (const [keys, json] of this.#pending.values()) {
      if (json === undefined) draft.remove(keys);
      else draft.put(keys, json);
    }
    this.#data = draft.data;
    return draft.data;
  }

  #save(lastChance: boolean): boolean {
    const saved = this.#stored.save(() => this.#stored.document.with(this.#current()), lastChance);
    if (saved) this.#pending.clear();
    return saved;
  }
}
