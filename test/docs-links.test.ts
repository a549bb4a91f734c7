import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

const docs = fs
  .readdirSync('docs', { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => path.join('docs', name));

/** A page's text without its code blocks. */
const proseOf = (page) => fs.readFileSync(page, 'utf8').replaceAll(/^ *```[\s\S]*?^ *```/gm, '');

/** The anchors that GitHub gives a page's headings. A repeated one is numbered. */
function anchorsOf(page) {
  const anchors = new Set();
  for (const [, heading] of proseOf(page).matchAll(/^#+ (.+)$/gm)) {
    const text = heading.replaceAll(/\[([^\]]*)\]\([^)]*\)/g, '$1').toLowerCase();
    const slug = text.replaceAll(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** A page's relative links, both inline and by reference. */
function linksOf(page) {
  const text = proseOf(page).replaceAll(/(`+).*?\1/g, '');
  return [...text.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)/gm)]
    .map(([, inline, reference]) => inline ?? reference)
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [target, anchor] = link.split('#');
      return { link, anchor, file: target ? path.join(path.dirname(page), target) : page };
    });
}

function leadsSomewhere({ file, anchor }) {
  return fs.existsSync(file) && (anchor === undefined || anchorsOf(file).has(anchor));
}

test('every relative link and anchor in the README and the docs leads somewhere', () => {
  const links = ['README.md', ...docs].flatMap((page) => linksOf(page).map((link) => ({ page, ...link })));
  expect(links.length).toBeGreaterThan(100);
  const broken = links.filter((link) => !leadsSomewhere(link));
  expect(broken.map(({ page, link }) => `${page}: ${link}`)).toEqual([]);
});

test('the index links to every page of the docs', () => {
  const index = path.join('docs', 'README.md');
  const listed = new Set([index, ...linksOf(index).map(({ file }) => file)]);
  expect(docs.filter((page) => !listed.has(page))).toEqual([]);
});
