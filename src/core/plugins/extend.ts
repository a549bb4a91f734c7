// Plugins. Each is a namespace at a key in one of the app's extensible groups.
import type { SettingPath } from '../../shared/errors.ts';
import { errorAt, toKeys } from '../../shared/paths.ts';
import type { Definition, UntypedSettings } from '../../shared/types.ts';
import { getIn } from '../../shared/values.ts';
import { compiledOf } from '../definition.ts';
import type { Model } from '../model/model.ts';
import type { Namespace } from '../namespaces/namespace.ts';
import { compileFields, fieldAlong } from '../schema/fields.ts';
import { unstableDefaultWarnings } from '../schema/unstable-defaults.ts';
import { createMainHandle, type Store } from '../store.ts';

/** Loads a plugin, and returns its own handle. Disposing that unloads it. */
export function extend(store: Store, path: unknown, definition: Definition): UntypedSettings<void> {
  const { model } = store;
  const plugin = createPluginNamespace(model, path, definition);
  const at = plugin.root.keys;
  for (const warning of unstableDefaultWarnings(plugin.root)) model.warn(warning);
  model.addNamespace(plugin);

  /** Set once the plugin is disposed, after which its `get` still works. */
  let lastValues: unknown;
  const get = (fullPath?: SettingPath): unknown =>
    lastValues ? getIn(lastValues, toKeys(fullPath).slice(at.length)) : model.tree.get(fullPath);
  function onDispose(): void {
    lastValues = get(at);
    if (!model.isClosed) model.removeNamespace(plugin);
  }
  return createMainHandle(store, { at, tree: { ...model.tree, get }, onDispose });
}

/** Checks that `path` is free for a plugin, and compiles its fields there. */
export function createPluginNamespace(model: Model, path: unknown, definition: Definition): Namespace {
  model.assertOpen();
  const { options, migrations } = compiledOf(definition);
  const keys = toKeys(path);
  const name = keys.at(-1) as string;
  const group = fieldAlong(model.root.field, keys.slice(0, -1));
  if (!group.children || !group.isExtensible || group.keys.length !== keys.length - 1) {
    throw errorAt('unknown-path', keys, 'is not directly inside a group that the definition lists in `extensible`.');
  }
  if (group.children.has(name)) {
    throw errorAt('invalid-option', keys, 'is taken. Dispose the plugin that has it, or choose another name.');
  }
  // A name such as "clock@1.0.0" is the key under which "clock" saves while its own data is too new for it.
  if (name === '' || /.@\d/.test(name)) {
    throw errorAt('invalid-option', keys, 'needs a name that is not empty, and has no "@" and version.');
  }
  if (options.extensible?.length) throw errorAt('invalid-definition', keys, 'is a plugin, and cannot be `extensible`.');
  return { root: compileFields(options, { keys, access: group.access, restart: group.restart }), migrations };
}
