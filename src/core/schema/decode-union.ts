// Decides which option of a union the stored JSON belongs to.
import type { $ZodType } from 'zod/v4/core';
import { isEqual } from '../../shared/values.ts';
import { type Context, isLoss, NOT_EXACT, type Read, type Remark } from './decode-context.ts';
import { type Validation, validate } from './validate.ts';
import { typeOf } from './zod-shape.ts';

/** The JSON as one option reads it. */
interface Candidate {
  readonly value: unknown;
  readonly remarks: readonly Remark[];
  /** How many parts of the JSON the option leaves out. */
  readonly losses: number;
}

export function readUnion(
  schema: $ZodType,
  options: readonly $ZodType[],
  raw: unknown,
  context: Context,
  read: Read,
): Validation {
  const byZod = validate(schema, raw);
  if (byZod.ok && byZod.value === raw && (raw === null || typeof raw !== 'object')) return byZod;

  function tryOption(option: $ZodType, mode: Pick<Context, 'isExact' | 'numberText'>): Candidate | undefined {
    // Only a record's keys are filled in from the default. An object's would let it pass for another option.
    const fallback = typeOf(option) === 'record' ? context.fallback : undefined;
    const remarks: Remark[] = [];
    const part = read(option, raw, { at: context.at, remarks, fallback, ...mode });
    const whole = part.ok ? validate(schema, part.value) : part;
    if (!whole.ok) return undefined;
    return { value: whole.value, remarks, losses: remarks.filter(isLoss).length };
  }

  function tryAll(numberText: Context['numberText']): Candidate[] {
    return options.flatMap((option) => tryOption(option, { isExact: false, numberText }) ?? []);
  }

  function choose({ value, remarks }: Candidate): Validation {
    for (const remark of remarks) context.remarks.push(remark);
    return { ok: true, value };
  }

  for (const option of options) {
    const exact = tryOption(option, { isExact: true, numberText: undefined });
    if (exact) return choose(exact);
  }
  if (context.isExact) return NOT_EXACT;

  // A number is taken for text only if it fits no other option: 1 is true in a union of text and a boolean.
  let candidates = typeof raw === 'number' ? tryAll(undefined) : [];
  if (candidates.length === 0) candidates = tryAll(context.numberText);

  const [best, ...others] = candidates.sort((one, other) => one.losses - other.losses);
  if (!best) return byZod.ok ? { ok: false, reason: 'It fits none of the options', at: [] } : byZod;
  const isAmbiguous = others.some(({ value, losses }) => losses === best.losses && !isEqual(value, best.value));
  if (!isAmbiguous) return choose(best);
  if (!byZod.ok) return { ok: false, reason: 'It can be read in more than one way', at: [] };
  const zodsChoice = candidates.find(({ value }) => isEqual(value, byZod.value));
  return zodsChoice ? choose(zodsChoice) : byZod;
}
