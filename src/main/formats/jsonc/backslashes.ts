// Windows paths, whose backslashes people do not double and JSON takes for escapes.

/** A drive, a variable, a folder such as `..`, or a server, up to its first backslash. */
const PATH = String.raw`(?:[a-z]:|%[\w()]+%|\.\.?|~|\\(?=\\[\w?.$-]+\\))\\`;
const STARTS_AS_PATH = new RegExp(`^${PATH}`, 'i');
const QUOTED_PATH = new RegExp(`"${PATH}[^"]*`, 'gi');

/** `typed` is a text as it stands between its quotes. */
export function startsAsPath(typed: string): boolean {
  return STARTS_AS_PATH.test(typed);
}

/** Whether JSON finds a tab, a line break or the like in what looks like a path. */
export function isMisreadPath(quoted: string): boolean {
  // A command line has its path in quotes of its own.
  const typed = /^"(?:\\")?([^"]*)/.exec(quoted)?.[1] ?? '';
  return startsAsPath(typed) && /\\[bfnrt]/.test(typed.replaceAll('\\\\', ''));
}

/** A quick test of a whole file. It may say yes wrongly, but never no. */
export function mayHoldMisreadPath(text: string): boolean {
  return text.includes('\\') && (text.match(QUOTED_PATH)?.some(isMisreadPath) ?? false);
}

/** As `JSON.stringify`, but a real tab in a path is `\u0009`, which nobody types by mistake. */
export function stringify(value: unknown, indent?: string): string {
  const json = JSON.stringify(value, null, indent);
  const spellOut = (sequence: string): string =>
    sequence === '\\\\' ? sequence : `\\u${JSON.parse(`"${sequence}"`).charCodeAt(0).toString(16).padStart(4, '0')}`;
  return json.includes('\\') ? json.replace(QUOTED_PATH, (path) => path.replace(/\\[\\bfnrt]/g, spellOut)) : json;
}

/**
 * The string that `typed` stands for. Its backslashes are escapes only if all of them are valid ones, and it is not a
 * path in quotes other than JSON's. Otherwise each backslash stands for itself.
 */
export function meaningOf(typed: string, inJsonQuotes: boolean): string {
  const escapes = /\\(?:u[\da-fA-F]{4}|["'\\/bfnrt])/g;
  if (typed.replace(escapes, '').includes('\\') || (!inJsonQuotes && startsAsPath(typed)))
    return typed.replace(/^\\\\(?!\\)|\\([\\"])/g, (server, escaped?: string) => escaped ?? server);
  return typed.replace(escapes, (sequence) => (sequence === "\\'" ? "'" : JSON.parse(`"${sequence}"`)));
}
