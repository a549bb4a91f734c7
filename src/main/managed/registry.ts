// Copies a Registry key, with all below it, into memory.
import { loadPeer } from './load-peer.ts';

export interface KeyPath {
  readonly hive: 'HKEY_LOCAL_MACHINE' | 'HKEY_CURRENT_USER';
  readonly path: string;
}

/** Text, the lines of a REG_MULTI_SZ, a DWORD, a QWORD, or the bytes of any other type. */
export type RegistryValue = string | string[] | number | bigint | Uint8Array;

export interface RegistryKey {
  /** Undefined if it could never be read. */
  readonly content?: KeyContent | undefined;
  /** Why it cannot be read. `content` is then the last that could. */
  readonly fault?: string;
}

export interface KeyContent {
  readonly values: ReadonlyMap<string, RegistryValue>;
  readonly subkeys: ReadonlyMap<string, RegistryKey>;
}

/** A key can link to its own parent. */
const MAX_KEY_DEPTH = 32;

export function nameOf({ hive, path }: KeyPath): string {
  return `${hive}\\${path}`;
}

/** Undefined if there is no such key. `except` names a subkey to leave out. */
export function readKey({ hive, path }: KeyPath, known?: RegistryKey, except?: string): RegistryKey | undefined {
  const registry = loadPeer('native-reg');
  // A 32-bit app sees what regedit shows.
  const access = registry.Access.READ | registry.Access.WOW64_64KEY;
  type Handle = Parameters<typeof registry.openKey>[0];

  function copy(parent: Handle, name: string, last: RegistryKey | undefined, depth: number): RegistryKey | undefined {
    let handle: Handle | null = null;
    try {
      if (depth > MAX_KEY_DEPTH) throw new Error(`it is nested over ${MAX_KEY_DEPTH} deep`);
      handle = registry.openKey(parent, name, access);
      if (!handle) return undefined;
      const [values, subkeys] = [new Map<string, RegistryValue>(), new Map<string, RegistryKey>()];
      for (const valueName of registry.enumValueNames(handle)) {
        const raw = registry.queryValueRaw(handle, valueName);
        if (raw) values.set(valueName, decodeValue(raw));
      }
      for (const keyName of registry.enumKeyNames(handle)) {
        if (depth === 0 && keyName.toLowerCase() === except?.toLowerCase()) continue;
        const subkey = copy(handle, keyName, last?.content?.subkeys.get(keyName), depth + 1);
        if (subkey) subkeys.set(keyName, subkey);
      }
      return { content: { values, subkeys } };
    } catch (error) {
      return { content: last?.content, fault: (error as Error).message.trim().replace(/\.$/, '') };
    } finally {
      registry.closeKey(handle);
    }
  }

  // native-reg's own parsing throws at a short DWORD, and finds one line in an empty REG_MULTI_SZ.
  function decodeValue(raw: Buffer & { type: number }): RegistryValue {
    const { SZ, EXPAND_SZ, MULTI_SZ, DWORD, DWORD_BIG_ENDIAN, QWORD } = registry.ValueType;
    const { type, length } = raw;
    if (type === DWORD && length === 4) return raw.readUInt32LE();
    if (type === DWORD_BIG_ENDIAN && length === 4) return raw.readUInt32BE();
    if (type === QWORD && length === 8) return raw.readBigUInt64LE();
    if (type !== SZ && type !== EXPAND_SZ && type !== MULTI_SZ) return new Uint8Array(raw);
    const lines = raw.toString('utf16le').split('\0');
    if (type === MULTI_SZ) return lines.slice(0, lines.findLastIndex(Boolean) + 1);
    return type === SZ ? (lines[0] as string) : expand(lines[0] as string);
  }

  return copy(hive === 'HKEY_LOCAL_MACHINE' ? registry.HKLM : registry.HKCU, path, known, 0);
}

/** Fills in `%NAME%`. As in Windows, an unknown name stays, and its closing `%` may open the next. */
function expand(text: string): string {
  let [expanded = '', ...parts] = text.split('%');
  for (let index = 0; index < parts.length; index++) {
    const value = index + 1 < parts.length ? process.env[parts[index] as string] : undefined;
    expanded += typeof value === 'string' ? value + parts[++index] : `%${parts[index]}`;
  }
  return expanded;
}

/** A sentence for each key that cannot be read. */
export function faultsIn({ content, fault }: RegistryKey, name: string): string[] {
  if (fault) return [`${name} cannot be read (${fault}). Ask an administrator to check it and its permissions.`];
  return [...(content?.subkeys ?? [])].flatMap(([subname, subkey]) => faultsIn(subkey, `${name}\\${subname}`));
}
