// Listens on Electron's IPC channels, and hands each page's messages to the store that it connected to.
import type { IpcMainEvent } from 'electron';
import { type OpenSession, openWired, refusal, toWireError } from '../../core/pages/host.ts';
import { SettingsError } from '../../shared/errors.ts';
import { ASK, CLOSE, CONNECT, type HostKind, MESSAGE, pack, SERVING } from '../../shared/protocol.ts';
import { PROBE } from '../../shared/side-channels.ts';
import { electron } from '../electron.ts';
import type { Admission } from './admission.ts';
import { closeConnection, closeConnectionsTo, type Host, openConnection, post, sessionOf } from './connections.ts';
import { recordLoadedUrls } from './loaded-url.ts';

/** What the copy of the library that listens offers to every copy. A key is `<kind>:<name>`. */
interface Server {
  has(key: string): boolean;
  add(key: string, host: Host): () => void;
}

// Electron takes one handler for a channel, so the first copy of the library in a process serves the stores of all.
const SERVER = Symbol.for('electron-settings-service:server');

const hosts = new Map<string, Host>();

// On import, because a page that connects before anything listens can only be refused by its preload, which may
// learn too late that main does listen. There is no `ipcMain` outside the main process.
if (electron.ipcMain) {
  recordLoadedUrls();
  server();
}

function server(): Server {
  const holder = electron.ipcMain as { [SERVER]?: Server };
  holder[SERVER] ??= startListening();
  return holder[SERVER];
}

export function assertNameFree(kind: HostKind, name: string): void {
  if (!server().has(`${kind}:${name}`)) return;
  throw new SettingsError(
    'invalid-option',
    `A store named ${JSON.stringify(name)} is already open. Share it, dispose it, or choose another name.`,
  );
}

/** Serves a store to pages until the returned function is called. */
export function serve(kind: HostKind, name: string, open: OpenSession, refuses: Admission): () => void {
  return server().add(`${kind}:${name}`, { refuses, open: (send) => openWired(open, send) });
}

function addHost(key: string, host: Host): () => void {
  hosts.set(key, host);
  return () => {
    if (hosts.get(key) === host) hosts.delete(key);
    closeConnectionsTo(host);
  };
}

/** The channels are shared by all stores and stay open, so that a page is always answered and never hangs. */
function startListening(): Server {
  const { app, ipcMain } = electron;
  const closed = new SettingsError('not-connected', 'Main has closed this store. Reload the page to connect again.');

  ipcMain.on(CONNECT, (event, kind: unknown, name: unknown) => {
    try {
      event.returnValue = connect(event, kind, name);
    } catch (error) {
      event.returnValue = [refusal(error)];
    }
  });
  ipcMain.on(MESSAGE, (event, token: unknown, message: unknown) => {
    const session = sessionOf(event.sender, token);
    if (session) session.receive(message);
    else if (typeof token === 'string') post(event.senderFrame, token, pack({ closed: toWireError(closed) }));
  });
  ipcMain.handle(ASK, (event, token: unknown, message: unknown) => {
    return sessionOf(event.sender, token)?.answer(message) ?? refusal(closed);
  });
  ipcMain.on(CLOSE, (event, token: unknown) => {
    if (sessionOf(event.sender, token)) closeConnection(token);
  });
  ipcMain.on(PROBE, (event) => event.reply(CONNECT));

  // Tells preloads that main listens. Not through `process.env`, which Vite replaces with an empty object.
  const { env } = process;
  env[SERVING] = '1';
  // Pages that loaded earlier have an older copy of the environment.
  if (app.isReady()) for (const contents of electron.webContents.getAllWebContents()) contents.send(CONNECT);
  return { has: (key) => hosts.has(key), add: addHost };
}

function connect(
  { sender, senderFrame }: IpcMainEvent,
  kind: unknown,
  name: unknown,
): [greeting: string, token: string] {
  const host = typeof kind === 'string' && typeof name === 'string' ? hosts.get(`${kind}:${name}`) : undefined;
  if (!host) {
    const remedy =
      'Create it in main before the page connects, with the same name and without `renderers: false`. ' +
      'new Store() and createSecrets() serve pages only if you give them the `renderers` option.';
    throw new SettingsError('not-connected', `Main serves no store named ${JSON.stringify(name)}. ${remedy}`);
  }
  const reason = host.refuses(senderFrame);
  if (reason !== undefined) throw new SettingsError('forbidden', `This page may not use the app's ${kind}. ${reason}`);
  return openConnection(host, sender, senderFrame);
}
