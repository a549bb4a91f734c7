// The calls that main makes on a model: on the whole of it, or on a plugin's part.
import { type Backing, createHandle } from '../shared/handle.ts';
import { errorAt, type Keys, toKeys } from '../shared/paths.ts';
import type { Definition, UntypedSettings } from '../shared/types.ts';
import { getIn } from '../shared/values.ts';
import { compiledOf } from './definition.ts';
import type { Plugin } from './migrations/plugin-parts.ts';
import type { Model, ModelSetting } from './model/model.ts';
import { planReset, planSet, planUpdate } from './model/writes.ts';
import type { Problems } from './problems.ts';
import { compileFields, fieldAlong } from './schema/fields.ts';

export interface Store extends UntypedSettings<void> {
  extend(path: unknown, definition: Definition): UntypedSettings<void>;
}

export function createStore(model: Model, problems: Problems, files: { flush(): Promise<void>; close(): void }): Store {
  const backing: Backing<ModelSetting, void> = {
    tree: model.tree,
    get problems() {
      return problems.all;
    },
    run: (write) => write(),
    write(kind, entries) {
      const [path, change] = entries[0] ?? [];
      if (kind === 'reset') model.write(planReset(model, path, 'main'));
      else if (kind === 'update') model.write(planUpdate(model, path, change as (value: unknown) => unknown));
      else model.write(planSet(model, entries, 'main', kind));
    },
    onProblem: (listener) => problems.listen(listener),
    warn: model.warn,
  };
  const store = createHandle(backing, [], () => {});
  const endSubscriptions = store.dispose;
  const { flush } = files;
  return Object.assign(store, {
    flush,
    extend: (path: unknown, definition: Definition) =>
      Object.assign(extend(model, pluginAt(model, path, definition), backing), { flush }),
    dispose() {
      // The last save comes first: its listeners may still set, and must hear of its failure.
      files.close();
      endSubscriptions();
    },
  });
}

/** Checks that `path` is free for a plugin, and makes its fields there. */
export function pluginAt(model: Model, path: unknown, definition: Definition): Plugin {
  model.assertOpen();
  const { options, migrations } = compiledOf(definition);
  const keys = toKeys(path);
  const home = fieldAlong(model.root.field, keys.slice(0, -1));
  if (!home.children || !home.isExtensible || home.keys.length !== keys.length - 1)
    throw errorAt('unknown-path', keys, 'is not directly inside a group that the definition lists in `extensible`.');
  if (home.children.has(keys.at(-1) as string))
    throw errorAt('invalid-option', keys, 'is taken. Dispose the plugin that has it, or choose another name.');
  // There a plugin works while its own part must be left alone.
  if (/^$|.@\d/.test(keys.at(-1) as string))
    throw errorAt('invalid-option', keys, 'needs a name that is not empty, and has no "@" and version.');
  if (options.extensible?.length) throw errorAt('invalid-definition', keys, 'is a plugin, and cannot be `extensible`.');
  return { root: compileFields(options, { keys, access: home.access, restart: home.restart }), migrations };
}

function extend(
  model: Model,
  plugin: Plugin,
  backing: Backing<ModelSetting, void>,
): Omit<UntypedSettings<void>, 'flush'> {
  const at = plugin.root.keys;
  /** Set when it is disposed, after which `get` still works. */
  let lastValues: unknown;
  const get = (path?: string | Keys): unknown =>
    lastValues ? getIn(lastValues, toKeys(path).slice(at.length)) : model.tree.get(path);
  model.addPlugin(plugin);
  return createHandle(Object.create(backing, { tree: { value: { ...model.tree, get } } }), at, () => {
    lastValues = get(at);
    if (!model.isClosed) model.removePlugin(plugin);
  });
}
