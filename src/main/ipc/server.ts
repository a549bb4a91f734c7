// Connects pages to stores over Electron's IPC. A document is checked when it connects and given a random token,
// which dies with it: `event.senderFrame` cannot vouch for a message, since it may be null by the time one arrives.

import type { IpcMainEvent, WebContents, WebFrameMain } from 'electron';
import { type OpenSession, openWired, refusal, toWireError, type WiredSession } from '../../core/pages/host.ts';
import { SettingsError } from '../../shared/errors.ts';
import { ASK, CLOSE, CONNECT, type HostKind, MESSAGE, pack, SERVING } from '../../shared/protocol.ts';
import { PROBE } from '../../shared/side-channels.ts';
import { electron } from '../electron.ts';
import { nodeCrypto } from '../node-crypto.ts';
import type { Admission } from './admission.ts';

/** Other copies of the library call it, perhaps of another version, so add to it but change nothing. */
interface Host {
  readonly refuses: Admission;
  open(send: (message: string) => void): WiredSession;
}

/** As the copy of the library that listens offers it to all copies. */
interface Server {
  has(key: string): boolean;
  add(key: string, host: Host): () => void;
}

interface Connection {
  readonly host: Host;
  readonly session: WiredSession;
  readonly sender: WebContents;
  readonly frameId: number | undefined;
  /** Whether its document is still there. */
  present: boolean;
}

/** What a page writes as it unloads arrives after the next page has loaded. */
const LAST_WORDS_MS = 5000;

const hosts = new Map<string, Host>();
const connections = new Map<unknown, Connection>();
const watched = new Map<WebContents, () => void>();

// Electron takes one handler for a channel, so the first copy of the library in a process serves the stores of all.
const SERVER = Symbol.for('electron-settings-service:server');

// On import, because a page that connects before anything listens can only be refused by its preload, which may
// learn too late that main does listen. There is no `ipcMain` outside the main process.
if (electron.ipcMain) server();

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
    for (const [token, connection] of connections) if (connection.host === host) forget(token);
  };
}

/** The channels are shared by all stores and stay open, so that a page is always answered and never hangs. */
function startListening(): Server {
  const gone = new SettingsError('not-connected', 'Main has closed this store. Reload the page to connect again.');
  const find = (sender: WebContents, token: unknown): Connection | undefined =>
    connections.get(token)?.sender === sender ? connections.get(token) : undefined;

  electron.ipcMain.on(CONNECT, (event, kind: unknown, name: unknown) => {
    try {
      event.returnValue = connect(event, kind, name);
    } catch (error) {
      event.returnValue = [refusal(error)];
    }
  });
  electron.ipcMain.on(MESSAGE, (event, token: unknown, message: unknown) => {
    const connection = find(event.sender, token);
    if (connection) connection.session.receive(message);
    else if (typeof token === 'string') post(event.senderFrame, token, pack({ closed: toWireError(gone) }));
  });
  electron.ipcMain.handle(ASK, (event, token: unknown, message: unknown) => {
    const connection = find(event.sender, token);
    return connection ? connection.session.answer(message) : refusal(gone);
  });
  electron.ipcMain.on(CLOSE, (event, token: unknown) => {
    if (find(event.sender, token)) forget(token);
  });
  electron.ipcMain.on(PROBE, (event) => event.reply(CONNECT));

  // Not `process.env`, which Vite replaces with an empty object.
  const { env } = process;
  env[SERVING] = '1';
  // Pages that loaded earlier have missed that mark.
  if (electron.app.isReady()) for (const contents of electron.webContents.getAllWebContents()) contents.send(CONNECT);
  return { has: (key) => hosts.has(key), add: addHost };
}

function connect({ sender, senderFrame: frame }: IpcMainEvent, kind: unknown, name: unknown): [string, string] {
  const host = typeof kind === 'string' && typeof name === 'string' ? hosts.get(`${kind}:${name}`) : undefined;
  if (!host) {
    const remedy = 'Create it in main before the page connects, with the same name and without `renderers: false`.';
    throw new SettingsError('not-connected', `Main serves no store named ${JSON.stringify(name)}. ${remedy}`);
  }
  const remedy = host.refuses(frame);
  if (remedy !== undefined) throw new SettingsError('forbidden', `This page may not use the app's ${kind}. ${remedy}`);
  const token = nodeCrypto().randomUUID();
  const session = host.open((message) => post(frame, token, message) || depart(token));
  connections.set(token, { host, session, sender, frameId: frame?.frameTreeNodeId, present: true });
  watch(sender);
  return [session.greeting, token];
}

function post(frame: WebFrameMain | null, token: string, message: string): boolean {
  try {
    // Not `frame.detached`: in Electron 33 that stays true for a window that was reloaded after a crash.
    if (!frame || frame.isDestroyed()) return false;
    frame.send(MESSAGE, token, message);
    return true;
  } catch {
    return false;
  }
}

/** Ends a window's connections when their documents go. */
function watch(sender: WebContents): void {
  if (watched.has(sender)) return;
  const departAll = (frameId?: number): void => {
    for (const [token, connection] of connections) {
      if (connection.sender === sender && (frameId === undefined || frameId === connection.frameId)) depart(token);
    }
  };
  const onGone = (): void => departAll();
  const onNavigate = (
    ...[, , , , isMainFrame, processId, routingId]: [unknown, string, number, string, boolean, number, number]
  ): void =>
    departAll(isMainFrame ? undefined : (electron.webFrameMain.fromId(processId, routingId)?.frameTreeNodeId ?? -1));
  const onDestroyed = (): void => {
    for (const [token, connection] of connections) if (connection.sender === sender) forget(token);
  };
  sender.on('did-frame-navigate', onNavigate).on('render-process-gone', onGone).on('destroyed', onDestroyed);
  watched.set(sender, () => {
    sender.off('did-frame-navigate', onNavigate).off('render-process-gone', onGone).off('destroyed', onDestroyed);
  });
}

function depart(token: unknown): void {
  const connection = connections.get(token);
  if (!connection?.present) return;
  connection.present = false;
  connection.session.close();
  setTimeout(forget, LAST_WORDS_MS, token).unref();
}

function forget(token: unknown): void {
  const connection = connections.get(token);
  if (!connection) return;
  connections.delete(token);
  connection.session.close();
  if ([...connections.values()].some((other) => other.sender === connection.sender)) return;
  watched.get(connection.sender)?.();
  watched.delete(connection.sender);
}
