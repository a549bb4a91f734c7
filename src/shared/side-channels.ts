// What preloads and workers say to main besides the messages in protocol.ts, which is all that a page ships.
import { SettingsError } from './errors.ts';

/** Asks main, without blocking, whether it listens. */
export const PROBE = 'electron-settings-service:probe';

/** Sets our messages apart from an app's own on the same port. */
const TAG = 'electron-settings-service';

/** `link` is the id that the worker gave its connection. */
export type ToMain =
  | [kind: 'connect' | 'close', link: string]
  | [kind: 'send', link: string, message: string]
  | [kind: 'ask', link: string, message: string, question: number];

/** `serving` is the id of one call of `serve`. */
export type ToWorker =
  | [kind: 'serving' | 'stopped']
  | [kind: 'greeting', link: string, greeting: string, serving: string]
  | [kind: 'notice', link: string, message: string]
  | [kind: 'answer', link: string, answer: string, question: number];

/**
 * One end of a message channel: a `MessagePortMain`, `UtilityProcess` or `process.parentPort` of Electron's, a
 * `MessagePort` or `Worker` of Node's, or a web `MessagePort`.
 */
export interface Port {
  postMessage(message: unknown): void;
}

type Listen = (event: string, listener: (data: unknown) => void) => void;
type AnyPort = Port & { [Method in 'on' | 'off' | 'addEventListener' | 'removeEventListener']?: Listen } & {
  start?(): void;
};

export interface PortEnd<Sent> {
  post(...message: Sent & unknown[]): void;
  /** Stops listening. The port stays open, since it is the app's. */
  leave(): void;
}

/** Evens out the kinds of port. `onClose` is called when the other end is gone. */
export function joinPort<Sent, Heard>(
  port: AnyPort,
  hear: (message: Heard) => void,
  onClose: () => void,
): PortEnd<Sent> {
  const add = port?.on ?? port?.addEventListener;
  const remove = port?.off ?? port?.removeEventListener;
  if (!add || !remove || typeof port.postMessage !== 'function') {
    const kinds = "a MessagePort, a Worker or UtilityProcess in main, or the worker's parentPort";
    throw new SettingsError('invalid-option', `Give one end of a message channel: ${kinds}.`);
  }
  const onMessage = (received: unknown): void => {
    // Some ports hand over the message, others an event that holds it.
    const data = Array.isArray(received) ? received : (received as { data?: unknown } | null)?.data;
    if (Array.isArray(data) && data[0] === TAG) hear(data.slice(1) as Heard);
  };
  const listeners = Object.entries({ message: onMessage, close: onClose, exit: onClose });
  for (const [event, listener] of listeners) add.call(port, event, listener);
  port.start?.();
  return {
    post: (...message) => port.postMessage([TAG, ...message]),
    leave() {
      for (const [event, listener] of listeners) remove.call(port, event, listener);
    },
  };
}
