// A file that is to be imported, as a provider. Unlike an administrator's file, one that cannot be read is an error.
import path from 'node:path';
import { SettingsError } from '../../shared/errors.ts';
import { isDeeperThan, isPlainObject, MAX_DEPTH, type PlainObject } from '../../shared/values.ts';
import type { Format } from '../formats/custom.ts';
import { decodeText } from '../formats/encoding.ts';
import { encodingFindings } from '../layers/encoding-findings.ts';
import type { ProvidedData, Provider } from '../layers/provider.ts';
import { type Content, describeDamage, readBytes, readContent } from '../storage/content.ts';

export function fileProvider(file: string, format: Pick<Format, 'parse'> | undefined): Provider {
  return { name: file, read: () => (format ? readWithFormat(file, format) : readJson(file)) };
}

export function holdsNoSettings(file: string): SettingsError {
  const message = `${path.basename(file)} holds no settings that this app can use. Check the file and its format.`;
  return new SettingsError('file-unreadable', message);
}

function readJson(file: string): ProvidedData {
  const content = readContent(file);
  if (content.kind !== 'good') throw unreadable(file, content);
  const { document } = content;
  return { data: document.data, text: document, findings: encodingFindings(file, document.encoding) };
}

function readWithFormat(file: string, format: Pick<Format, 'parse'>): ProvidedData {
  const bytes = readBytes(file);
  if (!Buffer.isBuffer(bytes)) throw unreadable(file, bytes);
  const { text, encoding } = decodeText(bytes);
  return { data: parse(format, text, file), findings: encodingFindings(file, encoding) };
}

function parse(format: Pick<Format, 'parse'>, text: string, file: string): PlainObject {
  const name = path.basename(file);
  let data: unknown;
  try {
    data = format.parse(text);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : cause;
    const error = new SettingsError('file-unreadable', `${name} could not be parsed: ${reason}`);
    error.cause = cause;
    throw error;
  }
  // Lenient parsers make something of any text.
  if (!isPlainObject(data) || Object.keys(data).length === 0 || text.includes('\0')) throw holdsNoSettings(file);
  if (isDeeperThan(data, MAX_DEPTH))
    throw new SettingsError('too-large', `${name} is nested over ${MAX_DEPTH} deep. Flatten it.`);
  return data;
}

function unreadable(file: string, content: Exclude<Content, { kind: 'good' }>): SettingsError {
  if (content.kind === 'missing') {
    return new SettingsError('file-unreadable', `${path.basename(file)} does not exist. Check the path.`);
  }
  const { code, message, line, column } =
    content.kind === 'refused'
      ? content.finding
      : describeDamage(file, content, 'file-broken', 'Fix it, and import it again.');
  const position = line === undefined ? '' : ` (Line ${line}, column ${column}.)`;
  return new SettingsError(code === 'too-large' ? code : 'file-unreadable', message + position);
}
