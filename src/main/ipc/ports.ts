// Serves a store to a utility process or worker thread. Main chose the port, so its holder is not checked.
import { type OpenSession, openWired, type WiredSession } from '../../core/pages/host.ts';
import { SettingsError } from '../../shared/errors.ts';
import { joinPort, type Port, type ToMain, type ToWorker } from '../../shared/side-channels.ts';
import type { Unsubscribe } from '../../shared/types.ts';

const served = new WeakSet<Port>();

/** Serves until the returned function is called or the other end goes. Either way it then calls `onStop`. */
export function servePort(port: Port, open: OpenSession, onStop: () => void): Unsubscribe {
  if (served.has(port))
    throw new SettingsError('invalid-option', 'This port is served already. Give each store a port of its own.');
  // Lets the worker tell this call of `serve` from an earlier one on the same port.
  const servingId = `${Math.random()}`;
  const sessions = new Map<string, WiredSession>();
  const end = joinPort<ToWorker, ToMain>(port, hear, stop);
  let stopped = false;
  served.add(port);
  post('serving');

  function post(...message: ToWorker): void {
    try {
      end.post(...message);
    } catch {
      // A process that has just died must not fail the `set` that this message reports.
    }
  }

  function hear(message: ToMain): void {
    const id = message[1];
    const session = sessions.get(id);
    if (message[0] === 'connect' && !session) {
      const opened = openWired(open, (notice) => post('notice', id, notice));
      sessions.set(id, opened);
      post('greeting', id, opened.greeting, servingId);
    } else if (message[0] === 'send') {
      session?.receive(message[2]);
    } else if (message[0] === 'ask') {
      session?.answer(message[2]).then((answer) => post('answer', id, answer, message[3]));
    } else if (message[0] === 'close') {
      session?.close();
      sessions.delete(id);
    }
  }

  function stop(): void {
    if (stopped) return;
    stopped = true;
    end.leave();
    served.delete(port);
    for (const session of sessions.values()) session.close();
    post('stopped');
    onStop();
  }
  return stop;
}
