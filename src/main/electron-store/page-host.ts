// Puts a store behind the host that serves pages. The store stays the only truth: the model mirrors the keys that pages
// may know, and each write of a page goes through the store. This file needs zod, so it is loaded only for `renderers`.
import { $ZodCheck, $ZodDefault, $ZodObject, $ZodOptional, type $ZodType, $ZodUnknown } from 'zod/v4/core';
import { compiledOf, defineSettings } from '../../core/definition.ts';
import type { Layer } from '../../core/model/layers.ts';
import { Model } from '../../core/model/model.ts';
import type { LayerValue } from '../../core/model/nodes.ts';
import type { OpenSession } from '../../core/pages/host.ts';
import { createSettingsHost } from '../../core/pages/settings-host.ts';
import { RESERVED_KEYS, type SettingField } from '../../core/schema/fields.ts';
import { closest } from '../../core/schema/key-match.ts';
import { SettingsError } from '../../shared/errors.ts';
import { errorAt, isSafeKey, type Keys, quote, startsWith } from '../../shared/paths.ts';
import type { Unsubscribe } from '../../shared/types.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import { freeze, getIn, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import type { Contents } from './contents.ts';
import { copy, deleteAt, setAt } from './keys.ts';
import type { CheckedOptions } from './options.ts';
import type { AccessRules } from './types.ts';

export interface PageHost {
  readonly open: OpenSession;
  readonly stop: Unsubscribe;
}

export function createPageHost(contents: Contents, options: CheckedOptions, access: AccessRules): PageHost {
  const { file } = contents;
  const schema = describeStore(contents, options, access);
  const model = new Model(compiledOf(defineSettings<$ZodType<object>>({ schema, access })), options.logger);
  let shown: ReadonlyMap<SettingField, unknown> = new Map();
  const layer: Layer = { name: 'user', read: () => ({ values: shown }) };
  let isWriting = false;

  function follow(): void {
    if (isWriting) return;
    try {
      shown = userValues(model, contents.read());
    } catch {
      // A hand edit has broken the schema. Main's next call throws for it, and pages keep the last valid values.
    }
    model.reload(layer);
  }

  function record(written: readonly LayerValue[]): void {
    isWriting = true;
    try {
      write(contents, written);
    } finally {
      isWriting = false;
    }
  }

  model.persistence = { has: () => true, recover: () => undefined, accept: record };
  model.addLayer(layer);
  follow();
  const open = createSettingsHost(model, file.problems, { flush: () => file.flush(), describe: refuseToDescribe });
  // The store may have added defaults to what the page wrote, and main's listeners may have changed it again.
  model.observers.add(({ assigned }) => assigned.some(({ edits }) => edits.length > 0) && follow());
  file.observers.add(follow);
  return { open, stop: () => void file.observers.delete(follow) };
}

/**
 * A zod schema with one setting for each top-level key that the app has declared. An object is a group only if `access`
 * names a key in it. Any other object is one setting, so that it may gain keys, as a record does.
 */
function describeStore(contents: Contents, options: CheckedOptions, access: AccessRules): $ZodType<object> {
  const fresh = contents.fresh();
  const ruled = Object.keys(access).map((path) => (options.keySyntax === 'whole' ? [path] : path.split('.')));

  function group(keys: Keys, properties: unknown): $ZodObject {
    const defaults = getIn(fresh, keys) ?? {};
    if (!isPlainObject(defaults))
      throw errorAt('invalid-option', keys, 'is no object, so `renderers.access` cannot name a key in it.');
    const declared = Object.keys({ ...defaults, ...(isPlainObject(properties) && properties) });
    const below = ruled.filter((path) => path.length > keys.length && startsWith(path, keys));
    const named = below.map((path) => path[keys.length] as string);
    for (const key of named) {
      const meant = !declared.includes(key) && closest(key, declared);
      if (meant && !named.includes(meant))
        options.logger.warn(`\`renderers.access\` names ${quote([...keys, key])}. Did you mean "${meant}"?`);
    }

    const shape: Record<string, $ZodType> = {};
    for (const key of new Set([...declared, ...named])) {
      if (!isSafeKey(key) || (keys.length === 0 && RESERVED_KEYS.has(key))) continue;
      const isGroup = below.some((path) => path[keys.length] === key && path.length > keys.length + 1);
      shape[key] = isGroup ? group([...keys, key], getIn(properties, [key, 'properties'])) : setting([...keys, key]);
    }
    return new $ZodObject({ type: 'object', shape });
  }

  function setting(keys: Keys): $ZodType {
    const check = new $ZodCheck({ check: 'custom' });
    check._zod.check = ({ value, issues }) => {
      const values = copy(fresh);
      setAt(values, keys, copy(value));
      // What depends on other keys is judged when the whole write is known.
      for (const violation of contents.violationsIn(values)) {
        if (!isInSchemaOf(keys, violation.schemaKeys)) continue;
        issues.push({
          code: 'custom',
          input: value,
          path: violation.keys.slice(keys.length),
          message: violation.reason,
        });
      }
    };
    const innerType = new $ZodUnknown({ type: 'unknown', checks: [check] });
    const defaultValue = getIn(fresh, keys);
    if (defaultValue === undefined) return new $ZodOptional({ type: 'optional', innerType });
    return new $ZodDefault({ type: 'default', innerType, defaultValue });
  }

  const root = group([], options.schema);
  if (Object.keys(root._zod.def.shape).length > 0) return root;
  throw new SettingsError(
    'invalid-option',
    'Pages are served only the keys that `defaults`, `schema` or `renderers.access` names, and this store has none.',
  );
}

function isInSchemaOf(keys: Keys, schemaKeys: Keys): boolean {
  return startsWith(
    schemaKeys,
    keys.flatMap((key) => ['properties', key]),
  );
}

/** electron-store writes its defaults into the file, so a value that equals its default is not counted as the user's. */
function userValues(model: Model, values: PlainObject): Map<SettingField, unknown> {
  const result = new Map<SettingField, unknown>();
  for (const { field, value: previous } of model.settings.values()) {
    const value = getIn(values, field.keys);
    if (field.access === 'main-only' || value === undefined || isEqual(value, field.defaultValue, true)) continue;
    try {
      result.set(field, freeze(value, previous, field.keys));
    } catch {
      model.warn(`The value of ${quote(field.keys)} is too deep or is not plain data, so pages do not get it.`);
    }
  }
  return result;
}

function write(contents: Contents, written: readonly LayerValue[]): void {
  if (written.length === 0) return;
  const change = (values: PlainObject): void => {
    for (const { setting, value = setting.defaultValue } of written) {
      if (value === undefined) deleteAt(values, setting.keys);
      else setAt(values, setting.keys, copy(value));
    }
  };
  try {
    contents.change(change);
  } catch (error) {
    if (error instanceof SettingsError) throw error;
    // The cause may name a key that pages must not know of.
    const message = "The store refused the change. It does not fit the app's schema, or cannot be serialized.";
    throw new SettingsError('invalid-value', message, undefined, USER_MESSAGES.doesNotFit);
  }
}

function refuseToDescribe(): never {
  throw new SettingsError(
    'invalid-option',
    'The preferences panel and descriptions need a zod definition, which `new Store()` lacks. Use createSettings().',
  );
}
