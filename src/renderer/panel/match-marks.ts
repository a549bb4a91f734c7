// Marks the words of the search in the texts that have a `data-searched` attribute, and on key caps.
import { h } from './dom.ts';
import { splitAtMatches, wordsOf } from './search.ts';

export function markMatches(container: Element, query: string): void {
  const words = wordsOf(query);
  for (const element of container.querySelectorAll('[data-searched]')) {
    const text = element.textContent ?? '';
    const pieces = words.length > 0 ? splitAtMatches(text, words) : [text];
    const wanted = pieces.filter((_, index) => index % 2 === 1);
    const present = [...element.children].map((mark) => mark.textContent);
    // Replacing a text while the pointer is down on it would swallow the click.
    if (wanted.join('\n') === present.join('\n')) continue;
    element.replaceChildren(
      ...pieces.map((piece, index) => (index % 2 === 1 ? h('mark', { part: 'match' }, piece) : piece)),
    );
  }
  const keys = words.flatMap((word) => word.split('+'));
  for (const cap of container.querySelectorAll('kbd')) {
    cap.part.toggle('match', keys.includes(wordsOf(cap.textContent ?? '').join('')));
  }
}
