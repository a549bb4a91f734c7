// A migration may make a value up, as a random id or the time. Between two migrated files, that is no change.
import { type Fields, getIn, isEqual, isPlainObject } from '../../shared/values.ts';
import { matchAlike, NEW } from '../merge/match.ts';

/**
 * `after` with the made-up values of `before`, which are those that `again`, a second run on the same data, differs in.
 * A value that stands in `source`, from which `after` was migrated, is the user's.
 */
export function withSameMadeUp(before: Fields, again: Fields, after: Fields, source: Fields): Fields {
  const written = JSON.stringify(source);

  function align(first: unknown, second: unknown, value: unknown): unknown {
    if (isEqual(first, second)) return value;
    if (Array.isArray(first) && Array.isArray(second) && Array.isArray(value)) {
      const places = matchAlike(shared(first, second) as unknown[], value);
      const taken = new Set(places);
      return value.map((item, index) => {
        const place = places[index] === NEW && !taken.has(index) ? index : (places[index] as number);
        return align(first[place], second[place], item);
      });
    }
    if (isPlainObject(first) && isPlainObject(second) && isPlainObject(value)) {
      const entries = Object.entries(value);
      // Where the keys are made up, an entry is known as a list's item is.
      return Object.fromEntries(
        isEqual(Object.keys(first), Object.keys(second))
          ? entries.map(([key, inner]) => [key, align(getIn(first, [key]), getIn(second, [key]), inner)])
          : (align(Object.entries(first), Object.entries(second), entries) as typeof entries),
      );
    }
    const isMadeUp = typeof value === typeof first && typeof value !== 'object';
    return isMadeUp && !written.includes(JSON.stringify(value)) ? first : value;
  }

  return align(before, again, after) as Fields;
}

/** What two runs agree on. */
function shared(first: unknown, second: unknown): unknown {
  if (Array.isArray(first)) return first.map((item, index) => shared(item, getIn(second, [String(index)])));
  if (!isPlainObject(first)) return first === second ? first : undefined;
  const entries = Object.entries(first).map(([key, inner]) => [key, shared(inner, getIn(second, [key]))]);
  return Object.fromEntries(entries.filter(([, inner]) => inner !== undefined));
}
