import { ipcRenderer } from 'electron';
import { ASK, type Bridge, CLOSE, CONNECT, MESSAGE, SERVING } from '../shared/protocol.ts';
import { PROBE } from '../shared/side-channels.ts';

const NOT_SERVING = JSON.stringify({
  error: ['not-connected', 'Main serves no store. Call createSettings() there before the page connects.'],
});

let bridge: Bridge | undefined;

/** The bridge from this document to main's stores. */
export function preloadBridge(): Bridge {
  bridge ??= createBridge();
  return bridge;
}

function createBridge(): Bridge {
  // Not `process.env`, which Vite replaces with an empty object.
  const { env } = process;
  // `sendSync` hangs when nothing listens, so it is used only once main has set `SERVING` in its environment.
  // A preload's copy of the environment may be older than that. Main then says by a message that it listens.
  if (!env[SERVING]) {
    ipcRenderer.once(CONNECT, () => {
      env[SERVING] = '1';
    });
    ipcRenderer.send(PROBE);
  }

  // Main knows each connection by a random token, which stays on this side of the bridge.
  const receivers = new Map<string, (message: string) => void>();
  ipcRenderer.on(MESSAGE, (_event, token: string, message: string) => receivers.get(token)?.(message));

  return {
    connect(kind, name, receive) {
      const [greeting, token]: [string, string?] = env[SERVING]
        ? ipcRenderer.sendSync(CONNECT, kind, name)
        : [NOT_SERVING];
      if (token) receivers.set(token, receive);
      return {
        greeting,
        send: (message) => ipcRenderer.send(MESSAGE, token, message),
        ask: (message) => ipcRenderer.invoke(ASK, token, message),
        close() {
          if (token && receivers.delete(token)) ipcRenderer.send(CLOSE, token);
        },
      };
    },
  };
}
