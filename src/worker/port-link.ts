// A worker's link to one store over a message port, in the shape that the preload gives a page.
import { SettingsError } from '../shared/errors.ts';
import { type Bridge, type Link, pack, type WireError } from '../shared/protocol.ts';
import { joinPort, type Port, type ToMain, type ToWorker } from '../shared/side-channels.ts';

export interface PortLink {
  /** The same for all links that one call of `serve` answers. */
  readonly servingId: string;
  /** Connects once. */
  readonly bridge: Bridge;
  /** Calls `listener` if the worker exits while the link is open. */
  beforeExit(listener: () => void): void;
  /** Closes the link unless a mirror has connected over it. */
  closeIfUnused(): void;
}

const GONE: WireError = ['not-connected', 'Main has stopped serving this port. Serve one, and connect again.'];

/** Resolves once main serves the port's other end. */
export function openPortLink(port: Port): Promise<PortLink> {
  return new Promise((resolve, reject) => {
    const linkId = `${Math.random()}`;
    /** What waits for an answer, by the question's number. */
    const questions = new Map<number, (answer: string) => void>();
    /** Notices that came before there was a mirror to take them. */
    const earlyNotices: string[] = [];
    let receive: ((notice: string) => void) | undefined;
    let onExit: (() => void) | undefined;
    let lastQuestion = 0;
    let isOpen = true;

    const end = joinPort<ToMain, ToWorker>(port, onMessage, onClosed);
    end.post('connect', linkId);

    function onMessage(message: ToWorker): void {
      // Some ports drop what is sent before anyone listens, so the request is repeated when main starts to.
      if (message[0] === 'serving') end.post('connect', linkId);
      else if (message[0] === 'stopped') onClosed();
      else if (message[1] !== linkId) return;
      else if (message[0] === 'greeting') resolve(linkWith(message[2], message[3]));
      else if (message[0] === 'notice') deliver(message[2]);
      else if (message[0] === 'answer') {
        const [, , answer, question] = message;
        questions.get(question)?.(answer);
        questions.delete(question);
      }
    }

    function deliver(notice: string): void {
      if (receive && earlyNotices.length === 0) receive(notice);
      else earlyNotices.push(notice);
    }

    function refuseWrites(): void {
      deliver(pack({ closed: GONE }));
    }

    function onClosed(): void {
      isOpen = false;
      end.leave();
      if (onExit) globalThis.process?.off?.('exit', onExit);
      reject(new SettingsError(...GONE));
      for (const answer of questions.values()) answer(pack({ error: GONE }));
      refuseWrites();
    }

    function send(message: string): void {
      if (isOpen) end.post('send', linkId, message);
      else Promise.resolve().then(refuseWrites);
    }

    function ask(message: string): Promise<string> {
      if (!isOpen) return Promise.resolve(pack({ error: GONE }));
      return new Promise((answer) => {
        lastQuestion++;
        questions.set(lastQuestion, answer);
        end.post('ask', linkId, message, lastQuestion);
      });
    }

    function close(): void {
      if (!isOpen) return;
      end.post('close', linkId);
      onClosed();
    }

    function linkWith(greeting: string, servingId: string): PortLink {
      const link: Link = { greeting, send, ask, close };
      return {
        servingId,
        bridge: {
          connect(_kind, _name, listener) {
            receive = listener;
            // The mirror can take notices only once it has read the greeting.
            Promise.resolve().then(() => earlyNotices.splice(0).forEach(listener));
            return link;
          },
        },
        beforeExit(listener) {
          onExit = listener;
          if (isOpen) globalThis.process?.on?.('exit', listener);
        },
        closeIfUnused() {
          if (!receive) close();
        },
      };
    }
  });
}
