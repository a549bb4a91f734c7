import type { Description } from '../../shared/description.ts';
import type { Model } from '../model/model.ts';
import type { Questions } from '../pages/host.ts';
import { describeSettings } from './describe.ts';
import { warningsAbout } from './warnings.ts';

/** What main answers the preferences panel. */
export function panelQuestions(model: Model): Questions {
  return {
    describe(): Description {
      const root = describeSettings(model.root.field);
      return { ...root, warnings: warningsAbout(root) };
    },
    // Without Electron there is no dialog, and browsing for a file is as if cancelled.
    browse() {},
  };
}
