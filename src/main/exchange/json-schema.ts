// A JSON Schema of the settings file, with which editors complete and check hand edits.
import path from 'node:path';
import { type $ZodType, type JSONSchema, toJSONSchema } from 'zod/v4/core';
import type { Logger } from '../../core/problems.ts';
import { encode } from '../../core/schema/encode.ts';
import { type Field, type GroupField, RESERVED_KEYS } from '../../core/schema/fields.ts';
import { shapeOf, unwrap } from '../../core/schema/zod-shape.ts';
import { hasBytes } from '../storage/backups.ts';
import { siblingAffixes } from '../storage/paths.ts';
import { Writer } from '../storage/writer.ts';

type Schema = JSONSchema.BaseSchema;

/** How the file holds what JSON lacks. */
const STORED_FORMS: Record<string, Schema> = {
  date: { type: 'string' },
  bigint: { anyOf: [{ type: 'string', pattern: '^-?\\d+$' }, { type: 'integer' }] },
  set: { type: 'array' },
  map: { anyOf: [{ type: 'array' }, { type: 'object' }] },
};

/** Writes the schema beside `file`, and returns the link to it. A failure is only logged. */
export function writeJsonSchema(root: GroupField, file: string, logger: Logger): string {
  const target = path.join(path.dirname(file), `${siblingAffixes(file).stem}.schema.json`);
  try {
    const bytes = Buffer.from(`${withBigIntsAsText(() => JSON.stringify(jsonSchemaOf(root), null, 2))}\n`);
    if (!hasBytes(target, bytes)) new Writer(target).write(bytes);
  } catch (error) {
    logger.warn(`The JSON Schema could not be written to ${target}.`, error);
  }
  return `./${encodeURIComponent(path.basename(target))}`;
}

/** zod copies defaults and metadata through `JSON.stringify`, which throws at a bigint, and has no hook before that. */
function withBigIntsAsText(work: () => string): string {
  if ('toJSON' in BigInt.prototype) return work();
  Reflect.defineProperty(BigInt.prototype, 'toJSON', { value: toText, configurable: true });
  try {
    return work();
  } finally {
    Reflect.deleteProperty(BigInt.prototype, 'toJSON');
  }
}

function toText(this: bigint): string {
  return this.toString();
}

function jsonSchemaOf(root: GroupField): Schema {
  const fields = new Map<$ZodType, Field>();
  const collect = (field: Field): void => {
    fields.set(field.children ? unwrap(field.schema) : field.schema, field);
    field.children?.forEach(collect);
  };
  collect(root);

  return toJSONSchema(root.schema, {
    io: 'input',
    target: 'draft-7',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      // zod offers this hook for changing its result in place.
      for (const [key, value] of Object.entries(STORED_FORMS[shapeOf(zodSchema).type] ?? {})) jsonSchema[key] = value;
      const field = fields.get(zodSchema);
      if (field?.children) describeGroup(jsonSchema, field);
      else if (field?.defaultValue !== undefined) jsonSchema.default = encode(field, field.defaultValue);
    },
  });
}

/** In a file no key is required, and a misspelt one is marked. A flat key, such as "editor.fontSize", is let through. */
function describeGroup(jsonSchema: Schema, group: GroupField): void {
  delete jsonSchema.required;
  if (!group.catchAll && !group.isExtensible) jsonSchema.additionalProperties = false;
  jsonSchema.patternProperties = { '\\.': {} };
  if (!group.isRoot) return;
  const reserved = Object.fromEntries([...RESERVED_KEYS].map((key) => [key, {}]));
  jsonSchema.properties = { ...jsonSchema.properties, ...reserved };
}
