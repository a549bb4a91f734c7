import { contextBridge, ipcRenderer } from 'electron';
import { ASK, BRIDGE, type Bridge, CLOSE, CONNECT, MESSAGE, SERVING } from '../shared/protocol.ts';

const NOT_SERVING = JSON.stringify({
  error: ['not-connected', 'Main serves no store. Call createSettings() there before the page connects.'],
});

let exposed = false;

/** Lets the page call `connectSettings`. The page gets no `ipcRenderer` and cannot choose a channel. */
export function exposeSettings(): void {
  if (exposed) return;
  exposed = true;

  // `sendSync` hangs when nothing listens. A sandboxed preload gets main's environment anew for each page, so it can tell.
  let serving = !process.sandboxed || Boolean(process.env[SERVING]);
  ipcRenderer.once(CONNECT, () => {
    serving = true;
  });

  // Main knows each connection by a random token, which stays on this side of the bridge.
  const receivers = new Map<string, (message: string) => void>();
  ipcRenderer.on(MESSAGE, (_event, token: string, message: string) => receivers.get(token)?.(message));

  const bridge: Bridge = {
    connect(kind, name, receive) {
      const [greeting, token]: [string, string?] = serving ? ipcRenderer.sendSync(CONNECT, kind, name) : [NOT_SERVING];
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

  if (process.contextIsolated) contextBridge.exposeInMainWorld(BRIDGE, bridge);
  else Object.assign(globalThis, { [BRIDGE]: bridge });
}
