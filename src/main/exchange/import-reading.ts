// The first half of an import: migrates and reads the data for the app and each plugin. It changes nothing.
import { fileNameOf, type Part, type Reading } from '../../core/data/read-values.ts';
import { inheritedValue } from '../../core/model/layers.ts';
import type { Model } from '../../core/model/model.ts';
import { type Loaded, type LoadOptions, loadNamespace } from '../../core/namespaces/load.ts';
import { findNamespaceData, type Namespace, namespacePathsIn, sideKeyOf } from '../../core/namespaces/namespace.ts';
import type { Finding } from '../../core/problems.ts';
import type { GroupField, SettingField } from '../../core/schema/fields.ts';
import { toPlainJson } from '../../core/schema/plain-json.ts';
import { SettingsError } from '../../shared/errors.ts';
import { type Keys, quote, toPath } from '../../shared/paths.ts';
import { getIn, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import type { Provider } from '../layers/provider.ts';

const MAX_FINDINGS = 10_000;

export interface ImportReading {
  /** The app's, and each loaded plugin's. */
  readonly readings: readonly Reading[];
  /** What plugins that are not loaded have saved. */
  readonly unloaded: readonly Part[];
  readonly findings: readonly Finding[];
}

/** With `keepsUserValues`, a flat key such as "proxy.port" is read as a change to the user's own proxy. */
export function readImport(model: Model, provider: Provider, keepsUserValues: boolean): ImportReading {
  const { app } = model;
  const file = provider.name;
  const provided = provider.read(model.root.field);
  const options: LoadOptions = {
    file,
    text: provided.text,
    maxFindings: MAX_FINDINGS,
    baseValueOf: (field) => (keepsUserValues ? ownValue(model, field) : undefined),
  };

  const loadedApp = loadNamespace(app, { json: provided.data, written: [] }, options);
  const { refusal, data } = loadedApp;
  if (refusal?.code === 'migration-failed')
    throw new SettingsError(refusal.code, `${refusal.message} ${refusal.detail}`);
  const plugins = model.namespaces.filter((namespace) => namespace !== app);
  const loadedPlugins = plugins.map((plugin) => loadPlugin(plugin, app.root, data, options));
  const loadedPaths = [...plugins.map(({ root }) => root.keys), ...loadedPlugins.map(({ keys }) => keys)];
  const loaded = [loadedApp, ...loadedPlugins];
  const findings = loaded.flatMap((one) => [...one.reading.findings, ...(one.refusal ? [one.refusal] : [])]);

  const unloaded: Part[] = [];
  for (const keys of namespacePathsIn(app.root, data)) {
    if (loadedPaths.some((loadedPath) => isEqual(loadedPath, keys))) continue;
    const { json, written } = findNamespaceData(app.root, data, keys);
    // Only what a plugin has saved itself has a `$version`.
    if (getIn(json, ['$version']) !== undefined) unloaded.push({ keys, json: toPlainJson(json) });
    else findings.push({ ...unknownKey(keys, file), ...provided.text?.positionOf(written) });
  }

  // A loose schema takes any key, so there a file has to show in another way that it is a file of these settings.
  const fields = loaded.flatMap(({ reading }) => [...reading.values.keys()]);
  if (provided.data.$version === undefined && unloaded.length === 0 && fields.every((field) => field.isUndeclared)) {
    findings.push(...fields.slice(0, MAX_FINDINGS).map(({ keys }) => unknownKey(keys, file)));
    for (const { reading } of loaded) reading.values.clear();
  }
  const readings = loaded.map(({ reading }) => reading);
  return { readings, unloaded, findings: [...(provided.review?.(findings) ?? findings), ...provided.findings] };
}

/** As at a start, a plugin that cannot migrate its data turns to its side key. `keys` say which of the two was read. */
function loadPlugin(
  plugin: Namespace,
  app: GroupField,
  data: PlainObject,
  options: LoadOptions,
): Loaded & { keys: Keys } {
  const { keys } = plugin.root;
  const loaded = loadNamespace(plugin, findNamespaceData(app, data, keys), options);
  if (!loaded.refusal) return { ...loaded, keys };
  const sideKey = sideKeyOf(plugin);
  const side = findNamespaceData(app, data, sideKey);
  if (!isPlainObject(side.json)) return { ...loaded, keys };
  return { ...loadNamespace(plugin, side, { ...options, isCurrent: true }), refusal: loaded.refusal, keys: sideKey };
}

/** The value that the user has, without an override or a policy over it. */
function ownValue(model: Model, field: SettingField): unknown {
  const setting = model.settings.get(field);
  if (!setting) return undefined;
  const { user } = setting.layers;
  if (field.merged) return { ...(inheritedValue(setting) as object), ...(user as object) };
  return user === undefined ? inheritedValue(setting) : user;
}

function unknownKey(keys: Keys, file: string): Finding {
  const message = `${quote(keys)} in ${fileNameOf(file)} is not a setting, and has no effect. Remove it if nothing needs it.`;
  return { code: 'unknown-key', message, path: toPath(keys), file };
}
