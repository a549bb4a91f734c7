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
    const line = countWhile(starts, (start) => start <= offset);
    return { line, column: offset - (starts[line - 1] as number) + 1 };
  };
}

/** How many items pass `test`, by binary search: those that pass must come first. */
export function countWhile<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}
