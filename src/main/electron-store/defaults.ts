// The default values: those of the `defaults` option, and below them those of the schema.
import { isPlainObject, type PlainObject } from '../../shared/values.ts';
import { canAddAt, copy, getAt, type Parts, parseKey, setAt } from './keys.ts';
import type { CheckedOptions } from './options.ts';
import { assertNotRecord, assertStorable } from './refusals.ts';

export class Defaults {
  /** The `defaults` option, shortest key first, so that "a.b" goes into "a" and is not replaced by it. */
  readonly entries: readonly (readonly [parts: Parts, value: unknown])[];
  /** Both kinds of default as one tree. */
  readonly #tree: PlainObject = {};
  readonly #options: CheckedOptions;

  constructor(options: CheckedOptions) {
    this.#options = options;
    this.entries = Object.entries(options.defaults)
      .map(([key, value]) => [this.#partsOf(key), this.#asStored(key, value)] as const)
      .sort(([one], [other]) => one.length - other.length);
    this.#addSchemaDefaults(options.schema, []);
    for (const [parts, value] of this.entries) if (canAddAt(this.#tree, parts)) setAt(this.#tree, parts, copy(value));
    // An object from the option has replaced the schema's, and may lack keys for which the schema has a default.
    this.#addSchemaDefaults(options.schema, []);
  }

  /** What `reset` sets a key to. */
  at(parts: Parts): unknown {
    return copy(getAt(this.#tree, parts));
  }

  /**
   * Adds each entry of the `defaults` option that `data` lacks. The validator adds the schema's defaults afterwards, but
   * not to an object that exists. So `withParents` starts a missing parent of a dotted key from its own default.
   */
  fill(data: PlainObject, withParents: boolean): void {
    for (const [parts, value] of this.entries) {
      if (getAt(data, parts) !== undefined || !canAddAt(data, parts)) continue;
      for (let length = 1; withParents && length < parts.length; length++) {
        const parent = parts.slice(0, length);
        if (getAt(data, parent) === undefined && this.at(parent) !== undefined) setAt(data, parent, this.at(parent));
      }
      if (canAddAt(data, parts)) setAt(data, parts, copy(value));
    }
  }

  #partsOf(key: string): Parts {
    const parts = parseKey(key, this.#options.keySyntax);
    assertNotRecord(parts);
    if (parts.length === 0) throw new TypeError(`The \`defaults\` option cannot hold the key \`${key}\`.`);
    return parts;
  }

  /** A copy of a default as the file will give it back, where a `Date` is a string. */
  #asStored(key: string, value: unknown): unknown {
    assertStorable(key, value, this.#options);
    return this.#options.serialize || typeof value !== 'object' ? copy(value) : JSON.parse(JSON.stringify(value));
  }

  #addSchemaDefaults(properties: unknown, parent: Parts): void {
    if (!isPlainObject(properties) || this.#options.ajvOptions?.useDefaults === false) return;
    const hasParentDefault = getAt(this.#tree, parent) !== undefined;
    for (const [key, schema] of Object.entries(properties)) {
      if (!isPlainObject(schema)) continue;
      const parts = [...parent, key];
      if (schema.default !== undefined && getAt(this.#tree, parts) === undefined && canAddAt(this.#tree, parts))
        setAt(this.#tree, parts, this.#asStored(parts.join('.'), schema.default));
      // An optional object that its parent's default leaves out stays out.
      const isLeftOut = hasParentDefault && getAt(this.#tree, parts) === undefined;
      if (this.#options.keySyntax !== 'whole' && !isLeftOut) this.#addSchemaDefaults(schema.properties, parts);
    }
  }
}
