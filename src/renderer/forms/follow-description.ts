// A setting's description as a value that can be read and subscribed to, under each framework's hook.
import type { Description } from '../../shared/description.ts';
import type { SettingPath } from '../../shared/errors.ts';
import type { Unsubscribe } from '../../shared/types.ts';
import { type DescribedSetting, describeFrom } from './describe-setting.ts';
import { loadDescription, loadedDescription, watchDescription } from './descriptions.ts';

export interface FollowedDescription {
  /** Undefined until main has answered, and while the path has no description. */
  get(): DescribedSetting | undefined;
  subscribe(listener: () => void): Unsubscribe;
}

/** Asks main nothing until it is subscribed to. */
export function followDescription(settings: object, path: SettingPath): FollowedDescription {
  let root: Description | undefined;
  let described: DescribedSetting | undefined;

  function get(): DescribedSetting | undefined {
    // While main is asked again, the last description stays, so that a form keeps its fields and their focus.
    const latest = loadedDescription(settings);
    if (!latest || latest === root) return described;
    root = latest;
    try {
      described = describeFrom(root, settings, path);
    } catch (error) {
      // A path that had a description has gone with its plugin, which is no mistake.
      if (!described) console.error(error);
      described = undefined;
    }
    return described;
  }

  function subscribe(listener: () => void): Unsubscribe {
    let isSubscribed = true;
    const load = (): void => void loadDescription(settings).then(() => isSubscribed && listener(), console.error);
    const unsubscribe = watchDescription(settings, load);
    load();
    return () => {
      isSubscribed = false;
      unsubscribe();
    };
  }

  return { get, subscribe };
}
