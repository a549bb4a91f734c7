export interface Position {
  /** From 1, as is `column`. */
  readonly line: number;
  readonly column: number;
}

/** Returns the function that gives an offset's position. It reads the text once, and only as far as it is asked. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = [0];
  const breaks = /\r\n|\r|\n/g;
  let isRead = false;
  return (offset) => {
    while (!isRead && (starts.at(-1) as number) <= offset) {
      isRead = !breaks.test(text);
      if (!isRead) starts.push(breaks.lastIndex);
    }
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - (starts[low] as number) + 1 };
  };
}
