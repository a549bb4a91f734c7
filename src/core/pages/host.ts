// What a store offers the IPC layer, and the checks on every message that comes in. No Electron here.
import { SettingsError } from '../../shared/errors.ts';
import { type Answer, pack, type WireError } from '../../shared/protocol.ts';
import { fromTagged } from '../../shared/tagged.ts';
import { isDeeperThan, MAX_DEPTH } from '../../shared/values.ts';

const MAX_MESSAGE_BYTES = 8 * 1024 * 1024;
/** Tags add up to three levels of JSON to each of a value's, whose own depth is checked once it is read. */
const MAX_JSON_DEPTH = 3 * MAX_DEPTH + 8;

/** Main's side of one page's link. */
export interface Session {
  readonly greeting: unknown;
  receive(message: unknown): void;
  ask(question: unknown[]): Promise<unknown>;
  /** Ends the notices. Writes that are already on their way are still taken. */
  close(): void;
}

/** What a page may ask, by name. The arguments come from the page, unchecked. */
export type Questions = Readonly<Record<string, (...args: unknown[]) => unknown>>;

export type OpenSession = (send: (message: string) => void) => Session;

export function malformed(): SettingsError {
  return new SettingsError(
    'invalid-message',
    'The message was malformed. Use the same version of the library in main, preload and page.',
  );
}

/** The list that a page's message holds, its items still tagged. */
export function parseList(message: unknown): unknown[] {
  if (typeof message !== 'string') throw malformed();
  // An update carries its value twice: as it was, and as it shall be.
  const limit = MAX_MESSAGE_BYTES * (message.startsWith('[["update"') ? 2 : 1);
  if (message.length * 3 > limit && (message.length > limit || new TextEncoder().encode(message).length > limit)) {
    throw new SettingsError(
      'too-large',
      'A page can send 8 MiB at once. Set less at a time, or keep such data in a file.',
    );
  }
  let list: unknown;
  try {
    list = JSON.parse(message);
  } catch {
    throw malformed();
  }
  if (isDeeperThan(list, MAX_JSON_DEPTH))
    throw new SettingsError('too-large', `The message is nested over ${MAX_DEPTH} deep. Flatten the value.`);
  if (!Array.isArray(list)) throw malformed();
  return list;
}

export function untagList(json: unknown): unknown[] {
  try {
    const list = fromTagged(json);
    if (Array.isArray(list)) return list;
  } catch {}
  throw malformed();
}

export function toWireError(error: unknown): WireError {
  const { code, message, path, userMessage } = error instanceof SettingsError ? error : malformed();
  return [code, message, path, userMessage];
}

export function refusal(error: unknown): string {
  return pack({ error: toWireError(error) } satisfies Answer);
}

/** Puts a page's question to its session, and packs the answer or the error. */
export async function answer(session: Session, message: unknown): Promise<string> {
  try {
    return pack({ value: await session.ask(untagList(parseList(message))) } satisfies Answer);
  } catch (error) {
    return refusal(error);
  }
}

/** A session that speaks only in packed messages, so that another copy of the library can carry them. */
export interface WiredSession extends Pick<Session, 'receive' | 'close'> {
  readonly greeting: string;
  answer(message: unknown): Promise<string>;
}

export function openWired(open: OpenSession, send: (message: string) => void): WiredSession {
  const session = open(send);
  return {
    greeting: pack({ value: session.greeting } satisfies Answer),
    receive: (message) => session.receive(message),
    answer: (message) => answer(session, message),
    close: () => session.close(),
  };
}
