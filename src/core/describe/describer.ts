// Describes a store to its pages' forms, and says when a description has gone out of date.
import type { Description, PageLists } from '../../shared/description.ts';
import { isPlainObject } from '../../shared/values.ts';
import type { Model } from '../model/model.ts';
import type { Questions } from '../pages/host.ts';
import type { Logger } from '../problems.ts';
import { metaOf } from '../schema/zod-shape.ts';
import { type AppFunction, callInTime, isAppFunction } from './app-function.ts';
import type { AppState } from './app-state.ts';
import { describeSettings } from './describe.ts';
import { arrange } from './layout.ts';
import { type ListSource, type MainLists, pageListFor, readList, toOffers } from './lists.ts';
import { warningsAbout } from './warnings.ts';

/** Changes are gathered, so that dragging a slider does not run the app's functions at each step. */
const REFRESH_DELAY_MS = 200;

export interface Describer {
  readonly questions: Questions;
  /** Told when pages should ask again. */
  readonly observers: Set<() => void>;
  /** Tells the observers in a moment, if a page holds the result of one of the app's functions. */
  refresh(): void;
}

export function createDescriber(model: Model, logger: Logger = console, inMain: MainLists = {}): Describer {
  const observers = new Set<() => void>();
  // Only a page with an open form asks again, so the refreshing ends when the last form closes.
  let pagesHoldResults = false;
  let isRefreshDue = false;
  let lastAnswer: Promise<unknown> | undefined;

  function describeWith(appState: AppState): Description {
    const { field } = model.root;
    const root = describeSettings(field, appState);
    const { layout, warnings } = arrange(metaOf(field.schema).layout, root, field);
    return { ...root, layout, warnings: [...warningsAbout(root), ...warnings] };
  }

  /** A source that fails is logged, and has no entry. */
  async function readAll<Source extends ListSource, Result>(
    sources: ReadonlySet<Source>,
    read: (source: Source) => Promise<Result>,
  ): Promise<Map<Source, Result>> {
    const results = new Map<Source, Result>();
    async function readOne(source: Source): Promise<void> {
      try {
        results.set(source, await read(source));
      } catch (error) {
        const name = JSON.stringify(isAppFunction(source) ? source.name : source);
        logger.warn(`The schema's list or function ${name} could not be read, so forms go without it.`, error);
      }
    }
    await Promise.all([...sources].map(readOne));
    return results;
  }

  /** A first description finds the lists and functions that the page's own settings ask for. No others are read. */
  async function describe(fromPage: unknown): Promise<Description> {
    const sources = new Set<ListSource>();
    const functions = new Set<AppFunction>();
    const first = describeWith({
      list(source) {
        if (!Array.isArray(source)) sources.add(source);
        return toOffers(source);
      },
      result: (of) => void functions.add(of),
    });
    if (sources.size + functions.size === 0) return first;
    const needs = [...new Set([...sources].flatMap((source) => pageListFor(source) ?? []))];
    if (needs.length > 0 && !isPlainObject(fromPage)) return { ...first, needs };

    pagesHoldResults ||= [...sources, ...functions].some(isAppFunction);
    const [lists, results] = await Promise.all([
      readAll(sources, (source) => readList(source, inMain, (fromPage ?? {}) as PageLists)),
      readAll(functions, async (of) => ({ value: await callInTime(of) })),
    ]);
    const described = describeWith({
      list: (source) => lists.get(source) ?? toOffers(source),
      result: (of) => results.get(of),
    });
    return { ...described, expires: true };
  }

  function refresh(): void {
    if (!pagesHoldResults || isRefreshDue) return;
    isRefreshDue = true;
    setTimeout(() => {
      isRefreshDue = false;
      pagesHoldResults = false;
      if (!model.isClosed) for (const observer of observers) observer();
    }, REFRESH_DELAY_MS);
  }

  // The app's functions may read its settings.
  model.observers.add(({ previous }) => previous.size > 0 && refresh());

  const questions: Questions = {
    async describe(fromPage) {
      const answer = describe(fromPage);
      // Answers keep their order, or a slow one would replace a newer one in the page.
      lastAnswer = Promise.allSettled([lastAnswer, answer]).then(() => {});
      await lastAnswer;
      return answer;
    },
    // Without Electron there is no dialog, and browsing for a file is as if cancelled.
    browse() {},
  };
  return { questions, observers, refresh };
}
