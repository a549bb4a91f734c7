// Whether a form should show a setting, and let it be changed, as its `when` and `enabledWhen` say.
import { isMet } from '../../shared/conditions.ts';
import type { Condition } from '../../shared/description.ts';
import type { SettingPath } from '../../shared/errors.ts';
import type { Definition, Unsubscribe, UntypedSettings } from '../../shared/types.ts';
import type { SettingsArgument } from '../bindings/types.ts';
import { watchSettings } from './connection.ts';
import type { DescribedSetting } from './describe-setting.ts';
import { draftErrors } from './status.ts';

export interface ConditionStatus {
  /** Whether `when` holds. */
  readonly shown: boolean;
  /** Whether `enabledWhen` holds. */
  readonly enabled: boolean;
}

export interface FollowedConditions {
  /** The same object until it changes. */
  get(): ConditionStatus;
  subscribe(listener: () => void): Unsubscribe;
}

export function holds(settings: object, condition: Condition<SettingPath> | undefined): boolean {
  function read(path: SettingPath): unknown {
    try {
      return (settings as UntypedSettings<unknown>).get(path);
    } catch {
      // The path leads into a value that has no such part.
      return undefined;
    }
  }
  return !condition || isMet(condition, read);
}

export function followConditions(settings: object, described: DescribedSetting | undefined): FollowedConditions {
  let status: ConditionStatus = { shown: true, enabled: true };
  return {
    get() {
      // An error that holds up a draft must stay within the user's reach.
      const hasError = described !== undefined && draftErrors(settings, described.path).length > 0;
      const shown = hasError || holds(settings, described?.when);
      const enabled = hasError || holds(settings, described?.enabledWhen);
      if (shown !== status.shown || enabled !== status.enabled) status = { shown, enabled };
      return status;
    },
    subscribe: (listener) => watchSettings(settings, listener),
  };
}

/** Tells `listener` whether to show and enable a described setting: at once, and whenever that changes. */
export function watchConditions<D extends Definition>(
  settings: SettingsArgument<D>,
  described: DescribedSetting,
  listener: (status: ConditionStatus) => void,
): Unsubscribe {
  const { get, subscribe } = followConditions(settings, described);
  let last = get();
  listener(last);
  return subscribe(() => {
    if (last === get()) return;
    last = get();
    listener(last);
  });
}
