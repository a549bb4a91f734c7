// Says what is wrong with a value in words for the app's user. zod's stock messages are written for programmers.
import { type $ZodRawIssue, type $ZodType, config, safeParse } from 'zod/v4/core';
import type { Keys } from '../../shared/paths.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import { strictSchema } from './strict-schema.ts';

export interface UserIssue {
  /** The keys of the refused part, inside the value. */
  readonly at: Keys;
  readonly userMessage: string;
}

/** How each message of zod's English locale starts. */
const STOCK_ENGLISH = /^(Invalid|Too small|Too big|Unrecognized key)/;

/**
 * Everything that the schema refuses in the value. The app's own messages are kept, and so are those of a zod locale
 * other than English. `fallback` is for what has no sentence of its own, such as a refinement without a message.
 */
export function userIssuesOf(schema: $ZodType, value: unknown, fallback = USER_MESSAGES.notAllowed): UserIssue[] {
  // zod calls this only for an issue that the schema has no message for.
  const error = (issue: $ZodRawIssue): string | undefined =>
    getsStockEnglish(issue) ? (sentenceFor(issue) ?? fallback) : undefined;
  try {
    const issues = safeParse(strictSchema(schema), value, { error }).error?.issues ?? [];
    return issues.map(({ path, message }) => ({ at: path.map(String), userMessage: message }));
  } catch {
    // A refinement threw. The error's `message` tells the developer why.
    return [{ at: [], userMessage: fallback }];
  }
}

/** The first reason why the schema refuses the value. */
export function userMessageFor(schema: $ZodType, value: unknown, fallback = USER_MESSAGES.notAllowed): string {
  return userIssuesOf(schema, value, fallback)[0]?.userMessage ?? fallback;
}

function getsStockEnglish(issue: $ZodRawIssue): boolean {
  const { customError, localeError } = config();
  if (customError?.(issue)) return false;
  const message = localeError?.(issue);
  // zod/mini has no locale until the app loads one.
  if (!message) return true;
  return STOCK_ENGLISH.test(typeof message === 'string' ? message : message.message);
}

function sentenceFor(issue: $ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return wrongType(issue.expected, issue.input);
    case 'too_small':
      return belowMinimum(issue, Number(issue.minimum));
    case 'too_big':
      return aboveMaximum(issue, Number(issue.maximum));
    case 'not_multiple_of':
      return USER_MESSAGES.needsMultiple(Number(issue.divisor));
    case 'invalid_format':
      return wrongFormat(issue.format);
    case 'invalid_value':
      return USER_MESSAGES.needsChoice;
    case 'invalid_union':
      return isChoice(issue.errors) ? USER_MESSAGES.needsChoice : undefined;
    case 'invalid_key':
    case 'invalid_element':
      return issue.issues[0]?.message;
    default:
      return undefined;
  }
}

function wrongType(expected: string, input: unknown): string | undefined {
  if (input === undefined || input === null) return USER_MESSAGES.needsValue;
  if (expected === 'number') return USER_MESSAGES.needsNumber;
  if (expected === 'int' || expected === 'bigint') return USER_MESSAGES.needsWholeNumber;
  return expected === 'date' ? USER_MESSAGES.needsDate : undefined;
}

function wrongFormat(format: string): string {
  if (format === 'url') return USER_MESSAGES.needsUrl;
  if (format === 'email') return USER_MESSAGES.needsEmail;
  return ['date', 'time', 'datetime'].includes(format) ? USER_MESSAGES.needsDate : USER_MESSAGES.wrongFormat;
}

/** Whether a union's members are all fixed values. zod lists no members when it finds no discriminator's value. */
function isChoice(issuesByMember: readonly (readonly { code: string; path: readonly unknown[] }[])[]): boolean {
  return issuesByMember.flat().every(({ code, path }) => code === 'invalid_value' && path.length === 0);
}

interface Limit {
  readonly origin: string;
  readonly inclusive?: boolean | undefined;
  readonly exact?: boolean | undefined;
}

const COLLECTIONS = ['array', 'set', 'map'];

function belowMinimum({ origin, inclusive, exact }: Limit, min: number): string | undefined {
  if (origin === 'date') return USER_MESSAGES.tooEarly;
  if (origin === 'string') return exact ? USER_MESSAGES.needsLength(min) : USER_MESSAGES.tooShort(min);
  if (COLLECTIONS.includes(origin)) return exact ? USER_MESSAGES.needsCount(min) : USER_MESSAGES.tooFew(min);
  if (isRounded(min)) return undefined;
  return inclusive === false ? USER_MESSAGES.needsMoreThan(min) : USER_MESSAGES.tooSmall(min);
}

function aboveMaximum({ origin, inclusive, exact }: Limit, max: number): string | undefined {
  if (origin === 'date') return USER_MESSAGES.tooLate;
  if (origin === 'string') return exact ? USER_MESSAGES.needsLength(max) : USER_MESSAGES.tooLong(max);
  if (COLLECTIONS.includes(origin)) return exact ? USER_MESSAGES.needsCount(max) : USER_MESSAGES.tooMany(max);
  if (isRounded(max)) return undefined;
  return inclusive === false ? USER_MESSAGES.needsLessThan(max) : USER_MESSAGES.tooLarge(max);
}

/** A bigint's limit may have more digits than a number holds, and the sentence would then name a wrong one. */
function isRounded(limit: number): boolean {
  return Math.abs(limit) > Number.MAX_SAFE_INTEGER;
}
