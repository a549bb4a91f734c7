import type { Questions } from '../ipc/host.ts';
import type { Model } from '../model/model.ts';
import { describeSettings } from './describe.ts';

/** What main answers the preferences panel. */
export function panelQuestions(model: Model): Questions {
  return { describe: () => describeSettings(model.root.field) };
}
