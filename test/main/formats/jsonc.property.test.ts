// The reader and the text editor, on random files as people write them, whole and damaged.
import fc from 'fast-check';
import { parse as referenceParse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { CopyOnWrite } from '../../../src/core/data/copy-on-write.ts';
import { readValues } from '../../../src/core/data/read-values.ts';
import { compiledOf } from '../../../src/core/definition.ts';
import { validate } from '../../../src/core/schema/validate.ts';
import { decodeText, encodeText, UTF8 } from '../../../src/main/formats/encoding.ts';
import { jsonc } from '../../../src/main/formats/jsonc/index.ts';
import { parse } from '../../../src/main/formats/jsonc/parse.ts';
import { isPlainObject } from '../../../src/shared/values.ts';
import { standard } from '../../support/store.ts';

const runs = { seed: 2026, numRuns: 1500 };

const key = fc.constantFrom(
  'a',
  'b',
  'c',
  '7',
  '$version',
  'é "//',
  'theme',
  'Theme',
  'editor',
  'fontSize',
  'editor.wrap',
  'recentFiles',
  'zoomBySite',
  'lastRun',
);
const scalar = fc.oneof(
  fc.integer(),
  fc.string(),
  fc.constantFrom(null, true, 1.5, 'dark', '14', '/* x */', '}],', '日本😀'),
);
const object = (value) => fc.dictionary(key, value, { noNullPrototype: true, maxKeys: 4 });
const { json } = fc.letrec((tie) => ({
  json: fc.oneof({ maxDepth: 3 }, scalar, fc.array(tie('json'), { maxLength: 4 }), object(tie('json'))),
}));
const data = object(json);

/** Writes data with random white space, numbered comments and trailing commas. */
function handWrite(value, eol, dice) {
  let comments = 0;
  const roll = (sides) => dice.next().value % sides;
  const gap = () =>
    [() => `//§${comments++}§${eol}`, () => `/*§${comments++}§*/`, () => `${eol}  `, () => eol, () => ' '][
      roll(9)
    ]?.() ?? '';
  const write = (item) => {
    if (typeof item !== 'object' || item === null) return JSON.stringify(item);
    const isList = Array.isArray(item);
    const members = Object.entries(item).map(
      ([name, inner]) => `${gap()}${isList ? '' : `${JSON.stringify(name)}${gap()}:${gap()}`}${write(inner)}${gap()}`,
    );
    const body = members.join(`,${gap()}`) + (members.length > 0 && roll(3) === 0 ? ',' : '') + gap();
    return isList ? `[${body}]` : `{${body}}`;
  };
  return gap() + write(value) + gap();
}
const file = fc
  .tuple(data, fc.constantFrom('\n', '\r\n', '\r'), fc.infiniteStream(fc.noBias(fc.nat(1000))))
  .map(([value, eol, dice]) => ({ value, eol, text: handWrite(value, eol, dice) }));
const commentsOf = (text) => (text.match(/§\d+§/g) ?? []).sort();

test('a file reads the same in any encoding and layout', () => {
  const encoding = fc.record({ name: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be'), bom: fc.boolean() });
  const property = fc.property(file, encoding, ({ value, text }, chosen) => {
    const bytes = encodeText(text, chosen);
    const decoded = decodeText(bytes);
    const document = jsonc.parse(decoded.text, decoded.encoding).document;
    expect(document.data).toEqual(value);
    expect(document.with(structuredClone(value)).toBytes()).toEqual(bytes);
  });
  fc.assert(property, runs);
});

test('edits give a text that says the new data, with every comment and its line ending', () => {
  const edit = fc.tuple(fc.array(key, { minLength: 1, maxLength: 3 }), fc.option(json, { nil: undefined, freq: 2 }));
  const property = fc.property(
    file,
    fc.array(fc.array(edit, { maxLength: 4 }), { maxLength: 3 }),
    ({ text, eol }, saves) => {
      let document = jsonc.parse(text, UTF8).document;
      for (const edits of saves) {
        const copy = new CopyOnWrite(document.data);
        for (const [keys, value] of edits) value === undefined ? copy.remove(keys) : copy.put(keys, value);
        document = document.with(copy.data);
        const errors = [];
        expect(referenceParse(document.text, errors, { allowTrailingComma: true })).toEqual(copy.data);
        expect([errors, commentsOf(document.text)]).toEqual([[], commentsOf(text)]);
        if (text.includes(eol)) expect(new Set(document.text.match(/\r\n|\r|\n/g)).add(eol)).toEqual(new Set([eol]));
      }
    },
  );
  fc.assert(property, runs);
});

test('keys and items in reverse order are saved so, with every comment', () => {
  const reverse = (value) => {
    if (Array.isArray(value)) return value.map(reverse).reverse();
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(
      Object.entries(value)
        .map(([name, inner]) => [name, reverse(inner)])
        .reverse(),
    );
  };
  // The order of these says nothing.
  const ordered = (value) => JSON.stringify(value, (name, inner) => (name === '$version' ? undefined : inner));
  const property = fc.property(file, ({ value, text }) => {
    const [saved, errors] = [jsonc.parse(text, UTF8).document.with(reverse(value)).text, []];
    expect(ordered(referenceParse(saved, errors, { allowTrailingComma: true }))).toBe(ordered(reverse(value)));
    expect([errors, commentsOf(saved)]).toEqual([[], commentsOf(text)]);
  });
  fc.assert(property, runs);
});

test('changing one plain value changes nothing else in the text', () => {
  const property = fc.property(file, ({ text }) => {
    const marked = jsonc.parse(text, UTF8).document.with({ ...jsonc.parse(text, UTF8).document.data, a: 'MARK' });
    const reread = jsonc.parse(marked.text, UTF8).document;
    expect(reread.with({ ...reread.data, a: 5 }).text).toBe(marked.text.replace('"MARK"', '5'));
  });
  fc.assert(property, runs);
});

/** Writes data with the typos that people make. */
function typeLoosely(value, dice) {
  let comments = 0;
  const pick = (...choices) => choices[dice.next().value % choices.length];
  const gap = () => pick('', '', ' ', '\u3000', '\n', ' # §§ "{\n', '/*§§*/').replace('§§', () => `§${comments++}§`);
  const text = (string) => {
    const [open, close] = /["'\\]/.test(string) ? '""' : pick('""', "''", '“”', '‘’', '“"');
    return open + JSON.stringify(string).slice(1, -1) + close;
  };
  const write = (item) => {
    if (typeof item === 'string') return text(item);
    if (typeof item === 'number') return item < 0 ? String(item) : pick('', '+') + item;
    if (typeof item !== 'object' || item === null) return pick(String(item), String(item).toUpperCase());
    const label = (name) => (/^[\w$.]+$/.test(name) ? pick(name, text(name)) : text(name)) + pick(':', '：', ' = ');
    const members = Object.entries(item).map(
      ([name, inner]) => gap() + (Array.isArray(item) ? '' : label(name)) + write(inner) + pick(',', '，', ';', '\n'),
    );
    return Array.isArray(item) ? `[${members.join('')}${gap()}]` : `{${members.join('')}${gap()}}`;
  };
  return pick('$', '```json\n$\n```').replace('$', () => gap() + write(value) + gap());
}
const looseFile = fc
  .tuple(data, fc.infiniteStream(fc.noBias(fc.nat(1000))))
  .map(([value, dice]) => ({ value, text: typeLoosely(value, dice) }));

test('a loosely typed file reads as it was meant, and a save gives JSONC with every comment', () => {
  const property = fc.property(looseFile, ({ value, text }) => {
    const document = jsonc.parse(text, UTF8).document;
    expect(document.data).toEqual(value);
    const [saved, errors] = [document.with({ ...value, more: 1 }).text, []];
    expect(referenceParse(saved, errors, { allowTrailingComma: true })).toEqual({ ...value, more: 1 });
    expect([errors, commentsOf(saved)]).toEqual([[], commentsOf(text)]);
  });
  fc.assert(property, runs);
});

test('the tolerant parser leaves well-formed JSONC as it is', () => {
  const anyJson = fc.jsonValue({ stringUnit: fc.constantFrom(...'"\'“”\\/#C:,，\t\n }é') });
  const text = fc.oneof(
    file.map(({ text }) => text),
    anyJson.map((a) => JSON.stringify({ a, b: [a, a] })),
  );
  fc.assert(
    fc.property(text, (written) => {
      expect(parse(written)).toMatchObject({ jsonc: written, fault: undefined, holes: [] });
    }),
    runs,
  );
});

function salvaged(text, lastGood = jsonc.empty, isOneValue = () => true) {
  return jsonc.parse(text, UTF8).document ?? jsonc.salvage({ text, encoding: UTF8 }, lastGood, isOneValue);
}

test('what is kept of a file that was cut or zeroed is whole', () => {
  const property = fc.property(file, fc.nat(), fc.nat(8), ({ value, text }, offset, zeros) => {
    const cut = offset % text.length;
    const kept = salvaged(text.slice(0, cut) + (zeros ? '\0'.repeat(zeros) + text.slice(cut + zeros) : '')).data;
    for (const [name, inner] of Object.entries(kept)) expect(inner).toEqual(value[name]);
  });
  fc.assert(property, runs);
});

test('any run of tokens gives a well-formed file, whatever the last good copy holds', () => {
  const piece = fc.constantFrom(...'{{}}[],,::\n\n "#\\1a', '\n  ', '"a"', '"b":', 'c:', '/*', '*/', '//', '```', '“');
  const property = fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), data, (pieces, lastGood) => {
    const [document, errors] = [salvaged(`{${pieces.join('')}}`, jsonc.empty.with(lastGood), () => false), []];
    expect([referenceParse(document.jsonc, errors, { allowTrailingComma: true }), errors]).toEqual([document.data, []]);
  });
  fc.assert(property, runs);
});

test('any damage gives a well-formed file, and only values that the schema accepts', () => {
  const junk = fc.string({ unit: fc.constantFrom(...'{}[]",:/*\\\n\0 a1-.é\'“”#，`'), maxLength: 3 });
  const typos = fc.array(fc.tuple(fc.nat(), fc.nat(3), junk), { maxLength: 3 });
  const property = fc.property(fc.oneof(file, looseFile), typos, ({ text }, made) => {
    let damaged = text;
    for (const [offset, removed, added] of made) {
      const at = offset % (damaged.length + 1);
      damaged = damaged.slice(0, at) + added + damaged.slice(at + removed);
    }
    const document = salvaged(damaged);
    expect(isPlainObject(document.data)).toBe(true);
    const errors = [];
    expect([referenceParse(document.jsonc, errors, { allowTrailingComma: true }), errors]).toEqual([document.data, []]);
    expect(JSON.stringify(jsonc.parse(document.text, UTF8).document.data).length).toBe(
      JSON.stringify(document.data).length,
    );
    for (const [field, value] of readValues(compiledOf(standard).root, document.data, {}).values) {
      expect(validate(field.schema, value)).toEqual({ ok: true, value });
    }
  });
  fc.assert(property, runs);
});
