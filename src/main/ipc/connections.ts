// The open connections of pages. Each has a random token, which stands for the document that was checked when it
// connected. `event.senderFrame` cannot vouch for a message, since it may be null by the time one arrives.
import type { WebContents, WebFrameMain } from 'electron';
import type { WiredSession } from '../../core/pages/host.ts';
import { MESSAGE } from '../../shared/protocol.ts';
import { electron } from '../electron.ts';
import { nodeCrypto } from '../node-crypto.ts';
import type { Admission } from './admission.ts';

/** A store that is served. Another version of the library may provide it, so add to this but change nothing. */
export interface Host {
  readonly refuses: Admission;
  open(send: (message: string) => void): WiredSession;
}

interface Connection {
  readonly host: Host;
  readonly session: WiredSession;
  readonly sender: WebContents;
  readonly frameId: number | undefined;
  isUnloaded: boolean;
}

/** How long an unloaded document's writes are still taken. They can arrive after the next page has loaded. */
const UNLOAD_GRACE_MS = 5000;

const connections = new Map<unknown, Connection>();
/** For each window with a connection, the function that removes the listeners on it. */
const unwatchers = new Map<WebContents, () => void>();

export function openConnection(
  host: Host,
  sender: WebContents,
  frame: WebFrameMain | null,
): [greeting: string, token: string] {
  const token = nodeCrypto().randomUUID();
  const session = host.open((message) => {
    if (!post(frame, token, message)) markUnloaded(token);
  });
  connections.set(token, { host, session, sender, frameId: frame?.frameTreeNodeId, isUnloaded: false });
  watch(sender);
  return [session.greeting, token];
}

/** A token is good only from the window that it was given to. */
export function sessionOf(sender: WebContents, token: unknown): WiredSession | undefined {
  const connection = connections.get(token);
  return connection?.sender === sender ? connection.session : undefined;
}

export function closeConnection(token: unknown): void {
  const connection = connections.get(token);
  if (!connection) return;
  connections.delete(token);
  connection.session.close();
  if (tokensWhere(({ sender }) => sender === connection.sender).length > 0) return;
  unwatchers.get(connection.sender)?.();
  unwatchers.delete(connection.sender);
}

export function closeConnectionsTo(host: Host): void {
  tokensWhere((connection) => connection.host === host).forEach(closeConnection);
}

/** Returns whether the frame was still there. */
export function post(frame: WebFrameMain | null, token: string, message: string): boolean {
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
  if (unwatchers.has(sender)) return;
  const allTokens = (): unknown[] => tokensWhere((connection) => connection.sender === sender);
  const onCrash = (): void => allTokens().forEach(markUnloaded);
  const onDestroyed = (): void => allTokens().forEach(closeConnection);

  function onNavigate(
    _event: unknown,
    _url: string,
    _statusCode: number,
    _statusText: string,
    isMainFrame: boolean,
    processId: number,
    routingId: number,
  ): void {
    const frameId = isMainFrame ? undefined : electron.webFrameMain.fromId(processId, routingId)?.frameTreeNodeId;
    for (const token of allTokens()) {
      if (isMainFrame || (frameId !== undefined && connections.get(token)?.frameId === frameId)) markUnloaded(token);
    }
  }

  sender.on('did-frame-navigate', onNavigate).on('render-process-gone', onCrash).on('destroyed', onDestroyed);
  unwatchers.set(sender, () => {
    sender.off('did-frame-navigate', onNavigate).off('render-process-gone', onCrash).off('destroyed', onDestroyed);
  });
}

/** The document hears nothing more from now on, and its connection closes after the grace period. */
function markUnloaded(token: unknown): void {
  const connection = connections.get(token);
  if (!connection || connection.isUnloaded) return;
  connection.isUnloaded = true;
  connection.session.close();
  setTimeout(closeConnection, UNLOAD_GRACE_MS, token).unref();
}

function tokensWhere(matches: (connection: Connection) => boolean): unknown[] {
  return [...connections].filter(([, connection]) => matches(connection)).map(([token]) => token);
}
