import { decode, type Remark } from '../schema/decode.ts';
import type { SettingField } from '../schema/fields.ts';

/** How a setting's JSON, as a person wrote it, lines up with the value that is read from it. */
export class JsonLayout {
  /** By the object or list that holds them: the keys whose values the schema refused. */
  readonly #refusedKeys = new Map<unknown, Set<string>>();
  /** By the object that holds them: how it spells keys of the schema. */
  readonly #spellings = new Map<unknown, Map<string, string>>();

  constructor(field: SettingField, json: unknown) {
    const remarks: Remark[] = [];
    decode(field, json, remarks);
    for (const remark of remarks) {
      const { holder } = remark;
      const written = remark.at.at(-1) as string;
      if (remark.kind === 'rejected') {
        this.#refusedKeys.set(holder, (this.#refusedKeys.get(holder) ?? new Set<string>()).add(written));
      } else if (remark.kind === 'respelled' && remark.meant) {
        this.#spellings.set(holder, (this.#spellings.get(holder) ?? new Map()).set(remark.meant, written));
      }
    }
  }

  isRefused(container: unknown, written: string): boolean {
    return this.#refusedKeys.get(container)?.has(written) ?? false;
  }

  /** The key or index under which `container` has what the value has under `key`. */
  writtenKey(container: object, key: string): string {
    if (Array.isArray(container)) return String(this.readableIndexes(container)[Number(key)] ?? key);
    return this.#spellings.get(container)?.get(key) ?? key;
  }

  /** The indexes of the items that are in the value, in their order. */
  readableIndexes(list: readonly unknown[]): number[] {
    return [...list.keys()].filter((index) => !this.isRefused(list, String(index)));
  }
}
