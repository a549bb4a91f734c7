// Finds rows, and the entries in them, whatever the case and accents of the query. No DOM here.
import { entryWords, listedCells, shortcutWords } from './editors/entry-names.ts';
import type { Item, Section, SettingItem } from './outline.ts';
import type { Words } from './text.ts';

export function fold(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

export function wordsOf(query: string): string[] {
  return fold(query).split(/\s+/).filter(Boolean);
}

/** Tells whether every word of `query` is in the row's own words or in the given ones, which are an entry's. */
export function matcherFor(item: Item, query: string): (entry: string) => boolean {
  const words = wordsOf(query);
  const own =
    words.length > 0
      ? fold([item.title, item.description, item.words(), ...item.trail.map(({ title }) => title)].join(' '))
      : '';
  const missing = words.filter((word) => !own.includes(word));
  return (entry) => {
    const folded = fold(entry);
    return missing.every((word) => folded.includes(word));
  };
}

/** The rows that match by their own words, or together with those of one of their cards, keys or shortcuts. */
export function search(
  sections: readonly Section[],
  query: string,
  text: Words,
  read: (item: SettingItem) => unknown,
): Item[] {
  function wordsInValue(item: SettingItem): string[] {
    const { control, keys } = item;
    if (control.kind === 'shortcut') return [shortcutWords(control, read(item), text)];
    if (!('start' in control)) return [];
    return listedCells(control, read(item)).map((cells) => entryWords(control, keys, cells, text));
  }

  return sections.flatMap(({ items }) =>
    items.filter((item) => {
      const matches = matcherFor(item, query);
      return matches('') || (!item.own && wordsInValue(item).some(matches));
    }),
  );
}

/** Cuts `text` into pieces. Those at odd indexes are where the folded `words` occur. */
export function splitAtMatches(text: string, words: readonly string[]): string[] {
  const characters = [...text];
  const folded = characters.map(fold);
  // Folding changes lengths, so each code unit of the folded text remembers its character.
  const origins = folded.flatMap((part, index) => Array<number>(part.length).fill(index));
  const whole = folded.join('');
  const matched = new Set<number | undefined>();
  for (const word of words) {
    for (let at = whole.indexOf(word); at >= 0; at = whole.indexOf(word, at + word.length)) {
      for (const origin of origins.slice(at, at + word.length)) matched.add(origin);
    }
  }
  const pieces = [''];
  for (const [index, character] of characters.entries()) {
    const isInMatch = pieces.length % 2 === 0;
    // A combining mark folds to nothing, and stays with its letter.
    if (folded[index] && matched.has(index) !== isInMatch) pieces.push('');
    pieces[pieces.length - 1] += character;
  }
  return pieces;
}
