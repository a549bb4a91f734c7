// The words that the preferences panel shows for a schema.
import type { $ZodType } from 'zod/v4/core';
import { getIn } from '../../shared/values.ts';
import { metaOf, partsOf, unwrap } from '../schema/zod-shape.ts';

/** All that `.meta()` says of a schema. */
export type Meta = Record<string, unknown>;

const ACRONYM = /^(api|cpu|css|dns|gpu|html|https?|id|ip|json|pdf|ssh|ssl|tls|ui|uri|url)$/;

export function asText(given: unknown): string | undefined {
  return typeof given === 'string' && given ? given : undefined;
}

export function metaText(schema: $ZodType, name: string): string | undefined {
  return asText(metaOf(schema)[name]);
}

/** The words for the setting, group or field that has this key. */
export function wordsOf({ title, description }: Meta, key: string): { title: string; description: string | undefined } {
  return { title: asText(title) ?? titleFromKey(key), description: asText(description) };
}

/** "updateUrl" and "update_url" give "Update URL". */
export function titleFromKey(key: string): string {
  const words = key
    .split(/[\s_-]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u)
    .filter(Boolean)
    .map((word) => (/^\p{Lu}{2}/u.test(word) ? word : word.toLowerCase()))
    .map((word) => (ACRONYM.test(word) ? word.toUpperCase() : word));
  return words.join(' ').replace(/^./u, (first) => first.toUpperCase()) || key;
}

/** From `.meta({ labels })`, else from the title of a union's literal, else from the value. */
export function choiceLabel(schema: $ZodType, value: unknown): string {
  const text = String(value);
  const given = getIn(metaOf(schema).labels, [text]);
  if (typeof given === 'string') return given;
  const literal = partsOf(unwrap(schema)).find(
    ({ _zod }) => _zod.values?.size === 1 && _zod.values.has(value as never),
  );
  // Codes such as "en-US" and "utf-8" are left as they are.
  const isWords = /^[a-z]+([A-Z][a-z]+|[ _-][a-z]+)*$/.test(text);
  return (literal && metaText(literal, 'title')) ?? (isWords ? titleFromKey(text) : text);
}
