// Refuses the schemas whose values would not come back from a file, in the words that the app wrote.
import { type $ZodType, safeParse } from 'zod/v4/core';
import { errorAt, type Keys } from '../../shared/paths.ts';
import { partsOf, schemaSearch, shapeOf, typeOf } from './zod-shape.ts';

const STORE_PLAIN_DATA =
  'whose values would not come back from a file. Store plain data, and convert it where it is used.';

const UNSTORABLE_TYPES = new Map([
  ['transform', '.transform() or z.transform()'],
  ['custom', 'z.custom() or z.instanceof()'],
  ['function', 'z.function()'],
  ['promise', 'z.promise()'],
  ['symbol', 'z.symbol()'],
  ['file', 'z.file()'],
  ['success', 'z.success()'],
  ['nan', 'z.nan()'],
]);

const containsFault = schemaSearch((schema) => faultOf(schema) !== undefined);

export function assertStorable(schema: $ZodType, keys: Keys): void {
  if (!containsFault(schema)) return;
  // Outer schemas come first, as they say best what the app wrote. A Set's loop also visits what is added to it.
  const schemas = new Set([schema]);
  for (const candidate of schemas) {
    const fault = faultOf(candidate);
    if (fault) throw errorAt('invalid-definition', keys, `uses ${fault}`);
    for (const part of partsOf(candidate)) schemas.add(part);
  }
}

/** What the app wrote, why that is refused, and what to write instead. */
function faultOf(schema: $ZodType): string | undefined {
  const shape = shapeOf(schema);
  if (shape.type !== 'pipe') {
    const written = UNSTORABLE_TYPES.get(shape.type);
    return written && `${written}, ${STORE_PLAIN_DATA}`;
  }
  if (isStringBool(schema)) {
    return 'z.stringbool(). Write z.boolean(), which here also reads "true", "yes", "on", "1" and their opposites.';
  }
  if (shape.transform) return `z.codec(), ${STORE_PLAIN_DATA}`;
  const start = shapeOf(shape.in);
  if (start.type !== 'transform') return undefined;

  // z.fromJSONSchema enforces some keywords in a check on a transform that changes nothing.
  const end = shapeOf(shape.out).type;
  if (start.checks?.length && (end === 'array' || end === 'tuple')) {
    return (
      "JSON Schema's `uniqueItems` or `contains`, which z.fromJSONSchema() turns into a transform. Remove the keyword, " +
      'or write the list in zod: z.array(item).refine((items) => new Set(items).size === items.length).'
    );
  }
  if (start.checks?.length) {
    return (
      "JSON Schema's `propertyNames`, `minProperties` or `maxProperties`, which z.fromJSONSchema() turns into a " +
      'transform. Remove the keyword, or write the object in zod, with z.record(key, value) or .refine().'
    );
  }
  return (
    'z.preprocess(), which would run again on its own result at each reading. Write the inner schema alone: text such ' +
    'as "14" or "true" is converted anyway. Convert an old form in a migration, and tidy a value with .overwrite().'
  );
}

/** Releases of zod build z.stringbool() in different ways, but each names it in the issue for text that it refuses. */
function isStringBool(schema: $ZodType): boolean {
  if (typeOf(schema) !== 'boolean') return false;
  try {
    const issues = safeParse(schema, 'neither true nor false').error?.issues ?? [];
    return issues.some((issue) => 'expected' in issue && issue.expected === 'stringbool');
  } catch {
    return false;
  }
}
