// Performs one page's writes. An update that started from an old value goes back to the page, to be worked out again.

import { SettingsError } from '../../shared/errors.ts';
import { toKeys } from '../../shared/paths.ts';
import type { Edit, WriteRequest, WriteResult } from '../../shared/protocol.ts';
import { settingsIn } from '../../shared/tree.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import { type Fields, freeze, getIn, isEqual, isPlainObject } from '../../shared/values.ts';
import { matchAlike } from '../merge/match.ts';
import { merge } from '../merge/merge.ts';
import type { Model, ModelSetting } from '../model/model.ts';
import { assertWritable, isHidden, locate } from '../model/refusals.ts';
import { RuleError } from '../model/rules.ts';
import { planReset, planSet, shownTo } from '../model/writes.ts';
import { holdsMainOnly } from '../schema/fields.ts';
import { typeAt } from '../schema/zod-shape.ts';
import { malformed, toWireError } from './host.ts';
import type { ListItems } from './list-items.ts';

/** A page that lags behind a value which never rests would fail for ever. After this many tries its edits may be merged. */
const PLAIN_TRIES = 2;

/** A write that went back to the page. */
interface Returned {
  readonly request: WriteRequest;
  /** Its settings, and the groups whose refinements tie them to others. Later writes to any of them wait for it. */
  readonly concerns: ReadonlySet<unknown>;
  readonly tries: number;
  /** How many updates its settings had had. */
  readonly updates: number;
}

export class PageWrites {
  readonly #model: Model;
  readonly #items: ListItems;
  readonly #returned = new Map<number, Returned>();
  #isGone = false;

  constructor(model: Model, items: ListItems) {
    this.#model = model;
    this.#items = items;
  }

  /** `read` gives the request as it came, unchecked. */
  perform(read: () => unknown[]): WriteResult {
    try {
      return this.#perform(toRequest(read()));
    } catch (error) {
      // The app's own message about a main-only setting may name or quote it.
      const message = USER_MESSAGES.doesNotFit;
      const hidden = error instanceof RuleError && holdsMainOnly(error.blamed);
      return toWireError(hidden ? new SettingsError('invalid-value', message, undefined, message) : error);
    }
  }

  /** The page cannot try again, so what went back to it is merged into the values as they are. */
  finish(): void {
    this.#isGone = true;
    for (const [, { request }] of [...this.#returned].sort(([one], [other]) => one - other)) {
      const result = this.perform(() => request);
      if (typeof result !== 'string') this.#model.warn(`A closing page's last write was refused (${result[0]}).`);
    }
  }

  #perform(request: WriteRequest): WriteResult {
    const model = this.#model;
    const [kind, edits, id] = request;
    const earlier = this.#returned.get(id);
    this.#returned.delete(id);
    const places = edits.map(([path]) => locate(model, path, 'page'));
    const settings = (): ModelSetting[] =>
      places.flatMap(([node]) => settingsIn<ModelSetting>(node)).filter((setting) => !isHidden(setting, 'page'));
    const concerns = (): unknown[] => settings().flatMap((setting) => [setting, ...setting.ruledBy]);
    const updates = (): number => settings().reduce((sum, setting) => sum + setting.updates, 0);
    const giveBack = (tries: number): WriteResult => {
      this.#returned.set(id, { request, concerns: new Set(concerns()), tries, updates: updates() });
      return 'conflict';
    };
    const tries = earlier?.tries ?? 0;
    if (!this.#isGone && this.#returned.size > 0 && this.#mustWait(id, concerns())) return giveBack(tries);

    for (const [index, [node, inner]] of places.entries()) {
      const [path, value, item] = edits[index] as Edit;
      if (!node.children && inner.length > 0) this.#items.assertSame(node, inner, freeze(value, undefined, path), item);
    }
    const [[path, value, , before] = [], [node, inner = []] = []] = [edits[0], places[0]];
    if (!node) return 'accepted';
    if (kind === 'reset') model.write(planReset(model, path, 'page'));
    else if (kind !== 'update')
      model.write(
        planSet(
          model,
          edits.map(([keys, given]) => [keys, given]),
          'page',
          kind,
        ),
      );
    else {
      assertWritable(node, inner, 'page');
      const now = getIn(shownTo(node, 'page'), inner);
      let result = value;
      if (!isEqual(before, now)) {
        if (!this.#isGone && tries < PLAIN_TRIES) return giveBack(tries + 1);
        // A plain `set` did not ask what it replaced, so there is nothing in it to count twice.
        if (!this.#isGone && earlier?.updates !== updates() && !editsFit(before, value, now))
          return giveBack(tries + 1);
        result = merge(freeze(before), freeze(value), now, {
          typeAt: (keys) => typeAt(node.field.schema, [...inner, ...keys]),
          letsGo: !this.#isGone,
          keepsLength: true,
        });
      }
      model.write(planSet(model, [[path, result]], 'page', kind));
    }
    return 'accepted';
  }

  #mustWait(id: number, concerns: readonly unknown[]): boolean {
    for (const [other, returned] of this.#returned) {
      if (other < id && concerns.some((concern) => returned.concerns.has(concern))) return true;
    }
    return false;
  }
}

/** Whether each part that the update changed is still as the update found it. A list must have the same items. */
function editsFit(before: unknown, after: unknown, now: unknown): boolean {
  if (isEqual(before, after) || isEqual(before, now)) return true;
  if (Array.isArray(before) && Array.isArray(after) && Array.isArray(now)) {
    const isUnmoved = before.length === now.length && matchAlike(before, now).every((id, index) => id === index);
    return (
      isUnmoved && matchAlike(before, after).every((id, index) => id < 0 || editsFit(before[id], after[index], now[id]))
    );
  }
  if (![before, after, now].every(isPlainObject)) return false;
  const keys = Object.keys({ ...(before as Fields), ...(after as Fields) });
  return keys.every((key) => editsFit(getIn(before, [key]), getIn(after, [key]), getIn(now, [key])));
}

function toRequest([kind, target, given]: unknown[]): WriteRequest {
  // A reset may also name its path alone.
  const [edits, id] = [kind === 'reset' && given === undefined ? [[target]] : target, given ?? 0];
  const isEdit = (edit: unknown): edit is Edit => Array.isArray(edit) && Array.isArray(edit[0]);
  const isKind = kind === 'set' || kind === 'batch' || kind === 'update' || kind === 'reset';
  if (!isKind || typeof id !== 'number' || !Array.isArray(edits) || !edits.every(isEdit)) throw malformed();
  return [kind, edits.map(([path, ...rest]) => [toKeys(path), ...rest]), id];
}
