// A worker's link to one store over a message port, in the shape that the preload gives a page.
import { SettingsError } from '../shared/errors.ts';
import { type Bridge, type Link, pack, type WireError } from '../shared/protocol.ts';
import { joinPort, type Port, type ToMain, type ToWorker } from '../shared/side-channels.ts';

export interface Line {
  /** The same for all lines that one call of `serve` answers. */
  readonly serving: string;
  /** Connects once. */
  readonly bridge: Bridge;
  /** Calls `listener` if the worker exits while the line is open. */
  beforeExit(listener: () => void): void;
  closeIfUnused(): void;
}

const GONE: WireError = ['not-connected', 'Main has stopped serving this port. Serve one, and connect again.'];

export function openLine(port: Port): Promise<Line> {
  return new Promise((resolve, reject) => {
    const id = `${Math.random()}`;
    const questions = new Map<number, (answer: string) => void>();
    /** Notices that came before there was a mirror to take them. */
    const early: string[] = [];
    let receive: ((notice: string) => void) | undefined;
    let onExit: (() => void) | undefined;
    let asked = 0;
    let open = true;

    const deliver = (notice: string): void => {
      if (receive && !early.length) receive(notice);
      else early.push(notice);
    };
    const refuseWrites = (): void => deliver(pack({ closed: GONE }));
    const end = joinPort<ToMain, ToWorker>(port, hear, lose);
    end.post('connect', id);

    function hear(message: ToWorker): void {
      // Some ports drop what is sent before anyone listens.
      if (message[0] === 'serving') end.post('connect', id);
      else if (message[0] === 'stopped') lose();
      else if (message[1] !== id) return;
      else if (message[0] === 'greeting') resolve(lineOf(message[2], message[3]));
      else if (message[0] === 'notice') deliver(message[2]);
      else if (message[0] === 'answer') {
        questions.get(message[3])?.(message[2]);
        questions.delete(message[3]);
      }
    }

    function lose(): void {
      open = false;
      end.leave();
      if (onExit) globalThis.process?.off?.('exit', onExit);
      reject(new SettingsError(...GONE));
      for (const answer of questions.values()) answer(pack({ error: GONE }));
      refuseWrites();
    }

    function close(): void {
      if (!open) return;
      end.post('close', id);
      lose();
    }

    function lineOf(greeting: string, serving: string): Line {
      const link: Link = {
        greeting,
        send: (message) => (open ? end.post('send', id, message) : void Promise.resolve().then(refuseWrites)),
        ask: (message) =>
          new Promise((answer) => {
            if (!open) return answer(pack({ error: GONE }));
            questions.set(++asked, answer);
            end.post('ask', id, message, asked);
          }),
        close,
      };
      return {
        serving,
        bridge: {
          connect(_kind, _name, listener) {
            receive = listener;
            Promise.resolve().then(() => early.splice(0).forEach(listener));
            return link;
          },
        },
        beforeExit(listener) {
          onExit = listener;
          if (open) globalThis.process?.on?.('exit', listener);
        },
        closeIfUnused: () => void (receive || close()),
      };
    }
  });
}
