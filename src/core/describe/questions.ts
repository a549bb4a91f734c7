import type { Description, PageLists } from '../../shared/description.ts';
import { isPlainObject } from '../../shared/values.ts';
import type { Model } from '../model/model.ts';
import type { Questions } from '../pages/host.ts';
import type { Logger } from '../problems.ts';
import { metaOf } from '../schema/zod-shape.ts';
import { describeSettings } from './describe.ts';
import { arrange } from './layout.ts';
import { type ListSource, type Lists, type MainLists, type Offer, pageListFor, readList, toOffers } from './lists.ts';
import { warningsAbout } from './warnings.ts';

/** What main answers forms and the preferences panel. */
export function panelQuestions(model: Model, logger: Logger = console, inMain: MainLists = {}): Questions {
  function describeWith(lists: Lists): Description {
    const { field } = model.root;
    const root = describeSettings(field, lists);
    const { layout, warnings } = arrange(metaOf(field.schema).layout, root, field);
    return { ...root, layout, warnings: [...warningsAbout(root), ...warnings] };
  }

  function readOrWarn(source: ListSource, fromPage: PageLists): Promise<Offer[] | undefined> {
    return readList(source, inMain, fromPage).catch((error: unknown) => {
      const name = typeof source === 'function' ? source.name : source;
      logger.warn(
        `The list ${JSON.stringify(name)} could not be read, so its settings get their usual controls.`,
        error,
      );
      return undefined;
    });
  }

  return {
    /** A first description finds the lists that the page's own settings ask for. No other list is read. */
    async describe(fromPage): Promise<Description> {
      const sources = new Set<ListSource>();
      const first = describeWith((source) => {
        if (!Array.isArray(source)) sources.add(source);
        return toOffers(source);
      });
      if (sources.size === 0) return first;
      const needs = [...new Set([...sources].flatMap((source) => pageListFor(source) ?? []))];
      if (needs.length > 0 && !isPlainObject(fromPage)) return { ...first, needs };

      const read = [...sources].map(async (source) => [source, await readOrWarn(source, fromPage ?? {})] as const);
      const lists = new Map(await Promise.all(read));
      return { ...describeWith((source) => lists.get(source) ?? toOffers(source)), hasLists: true };
    },
    // Without Electron there is no dialog, and browsing for a file is as if cancelled.
    browse() {},
  };
}
