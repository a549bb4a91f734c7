/** Every value in a batch tells its number, and the file grows and shrinks from one to the next. */
export function batch(number) {
  const size = (number * 7919) % 1000;
  return {
    first: number,
    group: { list: Array(size).fill(number), text: `${number} `.repeat(size * 20) },
    last: number,
  };
}
