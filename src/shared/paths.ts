import { type SettingPath, SettingsError } from './errors.ts';

export type Keys = readonly string[];

/** The form of a path that callers see: dotted unless that would be ambiguous. */
export function toPath(keys: Keys): SettingPath {
  return keys.some((key) => key.includes('.')) ? [...keys] : keys.join('.');
}

/** A path for a message: quoted, so that no key can pass for other text. */
export function quote(keys: Keys): string {
  return JSON.stringify(toPath(keys));
}

export function isSafeKey(key: unknown): key is string {
  return typeof key === 'string' && key !== '__proto__' && key !== 'constructor';
}

export function isIndex(key: string): boolean {
  return /^(0|[1-9]\d*)$/.test(key);
}

/** The keys of an error's or a problem's path. Unlike `toKeys`, it takes keys that only an invalid value can hold. */
export function keysNamedBy({ path = [] }: { readonly path?: SettingPath | undefined }): Keys {
  return typeof path === 'string' ? path.split('.') : path;
}

export function toKeys(path: unknown): Keys {
  const given: unknown = typeof path === 'string' ? path.split('.') : path;
  const keys = Array.isArray(given) ? [...given].map((key) => (typeof key === 'number' ? `${key}` : key)) : [null];
  if (keys.every(isSafeKey)) return keys;
  throw new SettingsError('unknown-path', 'Use a dotted string or array, without __proto__ or constructor.');
}

export function startsWith(keys: Keys, start: Keys): boolean {
  return start.every((key, index) => key === keys[index]);
}

/** An error about one path, whose message starts with it. */
export function errorAt(
  code: SettingsError['code'],
  keys: Keys,
  predicate: string,
  userMessage?: string,
): SettingsError {
  return new SettingsError(code, `${quote(keys)} ${predicate}`, toPath(keys), userMessage);
}

export function unknownPath(keys: Keys): SettingsError {
  return errorAt('unknown-path', keys, 'is not a setting. Check the schema.');
}
