// Writes XML. Text and attributes are always escaped: there is no way to put raw markup in.

export type XmlNode = Element | { readonly comment: string };

interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly content: string | readonly XmlNode[];
}

/** What XML 1.0 cannot hold in any spelling. */
const FORBIDDEN = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function element(
  name: string,
  attributes: Element['attributes'] = {},
  content: Element['content'] = [],
): XmlNode {
  return { name, attributes, content };
}

export function xmlDocument(root: XmlNode, doctype?: string): string {
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...(doctype ? [doctype] : []), write(root, ''), ''].join('\n');
}

function write(node: XmlNode, indent: string): string {
  if ('comment' in node) {
    // Nothing can be escaped in a comment, and two hyphens would end it.
    const text = legal(node.comment).replace(/-(?=-)/g, '- ');
    return `${indent}<!-- ${text.replace(/\s*\n\s*/g, `\n${indent}     `)} -->`;
  }
  const { name, attributes, content } = node;
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const start = name + given.map(([key, value]) => ` ${key}="${escaped(String(value), /[&<>"\t\n\r]/g)}"`).join('');
  if (typeof content === 'string') return `${indent}<${start}>${escaped(content, /[&<>\r]/g)}</${name}>`;
  if (content.length === 0) return `${indent}<${start}/>`;
  return [`${indent}<${start}>`, ...content.map((child) => write(child, `${indent}  `)), `${indent}</${name}>`].join(
    '\n',
  );
}

function escaped(text: string, special: RegExp): string {
  return legal(text).replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function legal(text: string): string {
  return text.replace(FORBIDDEN, '\uFFFD');
}
