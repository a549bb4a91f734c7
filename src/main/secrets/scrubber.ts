import fs from 'node:fs';
import { decodeText, encodeText } from '../formats/encoding.ts';
import { datedBackups, writeCopy } from '../storage/backups.ts';
import { withLock } from '../storage/lock.ts';
import { Saver } from '../storage/saver.ts';

/** Takes old secrets out of a file's dated backups, where they would outlive their deletion. A failure is retried. */
export class Scrubber {
  readonly #saver: Saver;
  #due: [name: string, ciphertext: unknown][] = [];

  constructor(file: string) {
    const scrubAll = (): true => {
      for (const [name, ciphertext] of this.#due) scrubBackups(file, name, ciphertext);
      this.#due = [];
      return true;
    };
    this.#saver = new Saver({ file, save: () => withLock(file, scrubAll) ?? false });
  }

  schedule(name: string, ciphertext: unknown): void {
    this.#due.push([name, ciphertext]);
    this.#saver.schedule();
  }

  flush(): Promise<void> {
    return this.#saver.flush();
  }

  close(): void {
    this.#saver.close();
  }
}

/** A backup may be damaged, so a secret is searched for in its text: by its name, and by its `ciphertext`. */
function scrubBackups(file: string, name: string, ciphertext: unknown): void {
  for (const backup of datedBackups(file)) {
    const { text, encoding } = decodeText(fs.readFileSync(backup));
    const key = JSON.stringify(name);
    const byName = text
      .split(key)
      .map((part, index) => (index === 0 ? part : part.replace(/^(\s*:\s*")[\w+/=]+/, '$1')))
      .join(key);
    const scrubbed = typeof ciphertext === 'string' ? byName.replaceAll(ciphertext, '') : byName;
    if (scrubbed !== text) writeCopy(file, backup, encodeText(scrubbed, encoding));
  }
}
