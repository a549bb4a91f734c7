// A property list, binary or XML, as a provider.
import path from 'node:path';
import type { Finding } from '../../core/problems.ts';
import { isDeeperThan, isPlainObject, MAX_DEPTH, type PlainObject } from '../../shared/values.ts';
import { decodeText } from '../formats/encoding.ts';
import type { ProviderAddress } from '../layers/provider.ts';
import { readBytes } from '../storage/content.ts';
import { loadPeer } from './load-peer.ts';
import { polledProvider } from './polled.ts';

interface State {
  /** The last that could be read. */
  readonly data: PlainObject;
  readonly bytes?: Buffer;
  readonly fault?: Finding;
}

/** What macOS and management tools add to a profile's values. */
const BOOKKEEPING = /^(Payload[A-Z]\w*|_manualProfile)$/;
const MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<[?!][^>]*>|<(\/?)([^\s/>]*)[^>]*>|&(\w+);/gs;
const NUMBER = /<!\[CDATA\[.*?\]\]>|<(integer|real)(?:\/>|>([^<]*)<\/\1>)/gs;
const ENTITIES = ['amp', 'lt', 'gt', 'quot', 'apos'];

export function plistProvider(file: string): ProviderAddress {
  return polledProvider<State>({
    name: file,
    look(known = { data: {} }) {
      const bytes = readBytes(file);
      if (!Buffer.isBuffer(bytes))
        return bytes.kind === 'missing' ? { data: {} } : { data: known.data, fault: bytes.finding };
      if (known.bytes?.equals(bytes)) return known;
      try {
        return { bytes, data: parse(bytes) };
      } catch (error) {
        return { bytes, data: known.data, fault: faultOf(file, error as Error) };
      }
    },
    read: ({ data, fault }) => ({
      data,
      findings: fault ? [fault] : [],
      review: (findings) =>
        findings.filter(({ code, path }) => code !== 'unknown-key' || !BOOKKEEPING.test(String(path))),
    }),
  });
}

function parse(bytes: Buffer): PlainObject {
  const isBinary = bytes.toString('latin1', 0, 6) === 'bplist';
  const data = isBinary ? loadPeer('bplist-parser').parseBuffer(bytes)[0] : parseXml(decodeText(bytes).text.trim());
  if (!isPlainObject(data)) throw new Error('It holds no dictionary.');
  if (isDeeperThan(data, MAX_DEPTH)) throw new Error(`It is nested over ${MAX_DEPTH} deep.`);
  return asJson(data) as PlainObject;
}

function parseXml(text: string): unknown {
  assertWellFormed(text);
  const exact = text.replace(NUMBER, (whole, tag?: string, digits = '') => (tag ? exactNumber(tag, digits) : whole));
  return loadPeer('plist').parse(exact);
}

/** The parser would read up to a mistake and so lift the locks after it, or print a part of a value. */
function assertWellFormed(text: string): void {
  const open: string[] = [];
  for (const [markup, slash, name, entity] of text.matchAll(MARKUP)) {
    if (entity && !ENTITIES.includes(entity)) throw new Error(`${markup} is no XML entity.`);
    if (name === undefined || markup.endsWith('/>')) continue;
    if (!slash) open.push(name);
    else if (open.pop() !== name) throw new Error(`${markup} does not match the tag before it.`);
  }
  if (open.length > 0 || !text.includes('</plist>')) throw new Error('It does not end with </plist>.');
}

/** The parser would take 0x10 for 0, and 1,5 for 1. What is no exact number goes to the reader as text. */
function exactNumber(tag: string, digits: string): string {
  const number = digits.trim() ? Number(digits) : Number.NaN;
  const isExact = tag === 'real' ? Number.isFinite(number) : Number.isSafeInteger(number);
  return isExact ? `<real>${number}</real>` : `<string>${digits}</string>`;
}

/** Dates and very large integers as a JSON file has them, which is what migrations expect. */
function asJson(value: unknown): unknown {
  if (value instanceof Date) return value.toJSON() ?? String(value);
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return value.map(asJson);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asJson(item)]));
}

function faultOf(file: string, { name, message }: Error): Finding {
  const base = path.basename(file);
  if (name === 'SettingsError') return { code: 'file-unreadable', message: `${base} cannot be read. ${message}`, file };
  // The parser's own words may quote a value, so they stay out of the log and the pages.
  const broken = `${base} is not a valid property list. Ask an administrator to fix it.`;
  return { code: 'file-broken', message: broken, file, detail: message };
}
