// The calls that main makes on a model.
import { type Backing, createHandle, extendHandle } from '../shared/handle.ts';
import type { Keys } from '../shared/paths.ts';
import type { Tree } from '../shared/tree.ts';
import type { UntypedSettings } from '../shared/types.ts';
import type { Model } from './model/model.ts';
import type { ModelSetting } from './model/nodes.ts';
import { plan, withUpdateCalled } from './model/plan.ts';
import type { Problems } from './problems.ts';

/** What stands behind the calls of one store. */
export interface Store {
  readonly model: Model;
  readonly problems: Problems;
  flush(): Promise<void>;
}

export interface HandleOptions {
  /** Where the handle's paths start. The default is the root. */
  readonly at?: Keys;
  /** What its reads go to. The default is the model's tree. */
  readonly tree?: Tree<ModelSetting>;
  onDispose?(): void;
}

/** `get`, `set`, `subscribe` and the other calls that main and pages share, as main has them. */
export function createMainHandle(
  { model, problems, flush }: Store,
  options: HandleOptions = {},
): UntypedSettings<void> {
  const { at = [], tree = model.tree, onDispose = () => {} } = options;
  const backing: Backing<ModelSetting, void> = {
    tree,
    get problems() {
      return problems.all;
    },
    run: (write) => write(),
    write(given) {
      const edits = given.map((edit) => withUpdateCalled(model, edit));
      model.write(plan(model, edits, 'main'));
    },
    onProblem: (listener) => problems.listen(listener),
    warn: model.warn,
  };
  const handle = createHandle(backing, at, onDispose);
  return extendHandle(handle, {
    flush,
  });
}
