// Matches keys that people typed with the keys of a schema.

/** Makes fontSize, FontSize, font-size and FONT_SIZE alike. */
export function fold(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, '');
}

const foldedKeys = new WeakMap<object, Map<string, string | undefined>>();

/** The one known key that `written` spells another way. `owner` is what the keys belong to. */
export function respell(written: string, owner: object, known: () => Iterable<string>): string | undefined {
  let byFold = foldedKeys.get(owner);
  if (!byFold) {
    byFold = new Map();
    for (const key of known()) byFold.set(fold(key), byFold.has(fold(key)) ? undefined : key);
    foldedKeys.set(owner, byFold);
  }
  return byFold.get(fold(written));
}

/** The known key that `written` is most likely a typo for. */
export function closest(written: string, known: Iterable<string>): string | undefined {
  const target = fold(written);
  let limit = target.length > 4 ? 2 : 1;
  let best: string | undefined;
  for (const key of known) {
    if (Math.abs(key.length - written.length) > 2) continue;
    const typos = distance(target, fold(key));
    if (typos > limit) continue;
    best = key;
    limit = typos - 1;
  }
  return best;
}

/** Edit distance, in which two swapped letters count as one typo. */
function distance(one: string, other: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: other.length + 1 }, (_, column) => column);
  for (let row = 1; row <= one.length; row++) {
    const current = [row];
    for (let column = 1; column <= other.length; column++) {
      const swapped = row > 1 && one[row - 1] === other[column - 2] && one[row - 2] === other[column - 1];
      current[column] = Math.min(
        (previous[column] as number) + 1,
        (current[column - 1] as number) + 1,
        (previous[column - 1] as number) + Number(one[row - 1] !== other[column - 1]),
        swapped ? (older[column - 2] as number) + 1 : Infinity,
      );
    }
    [older, previous] = [previous, current];
  }
  return previous[other.length] as number;
}

/** The key of `object` that is `key`, perhaps spelt another way. */
export function spellingIn(object: object, key: string): string | undefined {
  return Object.hasOwn(object, key) ? key : Object.keys(object).find((written) => fold(written) === fold(key));
}
