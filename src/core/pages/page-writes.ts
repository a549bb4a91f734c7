// Performs one page's writes. An update that started from an old value goes back to the page, to be worked out again.
import type { Edit } from '../../shared/edits.ts';
import { SettingsError } from '../../shared/errors.ts';
import { toKeys } from '../../shared/paths.ts';
import type { WireEdit, WriteRequest, WriteResult } from '../../shared/protocol.ts';
import { settingsIn } from '../../shared/tree.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import { freeze, getIn, isEqual } from '../../shared/values.ts';
import type { Model } from '../model/model.ts';
import type { ModelSetting } from '../model/nodes.ts';
import { assertWritable, isHidden, locate, visibleValue } from '../model/permissions.ts';
import { plan } from '../model/plan.ts';
import { RefinementError } from '../model/refinements.ts';
import { holdsMainOnly } from '../schema/fields.ts';
import { schemaAlong } from '../schema/parts.ts';
import { malformed, toWireError } from './host.ts';
import type { ItemGuard } from './item-guard.ts';
import { isUndisturbed, mergeStaleUpdate } from './stale-updates.ts';

/** If main changes a value all the time, as a playback position, a page's update is always stale. After this many tries it may be merged. */
const TRIES_BEFORE_MERGING = 2;

/** A write that went back to the page. */
interface ReturnedWrite {
  readonly request: WriteRequest;
  /** Its settings, and the groups whose refinements tie them to others. Later writes to any of them wait for it. */
  readonly concerns: ReadonlySet<unknown>;
  readonly tries: number;
  /** How many updates its settings had had by then. */
  readonly updateCount: number;
}

/** What the pages of one store share. */
export interface WriteContext {
  readonly model: Model;
  readonly itemGuard: ItemGuard;
  /** How often each setting was written by an `update`. */
  readonly updateCounts: WeakMap<ModelSetting, number>;
}

export class PageWrites {
  readonly #context: WriteContext;
  /** By the page's own count of its writes. */
  readonly #returned = new Map<number, ReturnedWrite>();
  #isPageGone = false;

  constructor(context: WriteContext) {
    this.#context = context;
  }

  /** `read` gives the request as it came, unchecked. */
  perform(read: () => unknown[]): WriteResult {
    try {
      return this.#perform(toRequest(read()));
    } catch (error) {
      // The app's own message about a main-only setting may name or quote it.
      const message = USER_MESSAGES.doesNotFit;
      const isSecret = error instanceof RefinementError && holdsMainOnly(error.blamed);
      return toWireError(isSecret ? new SettingsError('invalid-value', message, undefined, message) : error);
    }
  }

  /** The page cannot try again, so what went back to it is merged into the values as they are. */
  finish(): void {
    this.#isPageGone = true;
    for (const [, { request }] of [...this.#returned].sort(([one], [other]) => one - other)) {
      const result = this.perform(() => request);
      if (typeof result !== 'string')
        this.#context.model.warn(`A closing page's last write was refused (${result[0]}).`);
    }
  }

  #perform(request: WriteRequest): WriteResult {
    const { model, itemGuard } = this.#context;
    const [kind, wireEdits, id] = request;
    const earlier = this.#returned.get(id);
    this.#returned.delete(id);
    if (this.#mustWait(request)) return this.#giveBack(request, earlier?.tries ?? 0);

    const edits: Edit[] = [];
    for (const [keys, value, seenItem, before] of wireEdits) {
      const [node, inner] = locate(model, keys, 'page');
      if (!node.children && inner.length > 0)
        itemGuard.assertSameItem(node, inner, freeze(value, undefined, keys), seenItem);
      if (kind === 'update') assertWritable(node, inner, 'page');
      const current = kind === 'update' ? getIn(visibleValue(node, 'page'), inner) : undefined;
      if (kind !== 'update' || isEqual(before, current)) {
        edits.push({ kind, keys, value });
        continue;
      }
      const update = {
        before: freeze(before),
        after: freeze(value),
        current,
        schema: schemaAlong(node.field.schema, inner),
      };
      const tries = earlier?.tries ?? 0;
      // Merging two `count + 1` updates would lose one. A `set` does not build on the old value, so it is safe to merge with.
      const hasMetOnlySets = earlier?.updateCount === this.#updateCountOf(request);
      const mayMerge = this.#isPageGone || (tries >= TRIES_BEFORE_MERGING && (hasMetOnlySets || isUndisturbed(update)));
      if (!mayMerge) return this.#giveBack(request, tries + 1);
      edits.push({ kind, keys, value: mergeStaleUpdate(update, this.#isPageGone) });
    }
    if (edits.length > 0) model.write(plan(model, edits, 'page'));
    return 'accepted';
  }

  /** Whether an earlier write of this page to the same settings has yet to come back. */
  #mustWait(request: WriteRequest): boolean {
    if (this.#isPageGone || this.#returned.size === 0) return false;
    const concerns = this.#concernsOf(request);
    return [...this.#returned].some(
      ([id, other]) => id < request[2] && concerns.some((one) => other.concerns.has(one)),
    );
  }

  #giveBack(request: WriteRequest, tries: number): WriteResult {
    const concerns = new Set(this.#concernsOf(request));
    this.#returned.set(request[2], { request, concerns, tries, updateCount: this.#updateCountOf(request) });
    // On the wire, this word asks the page to send the write again.
    return 'conflict';
  }

  #settingsOf([, edits]: WriteRequest): ModelSetting[] {
    return edits
      .flatMap(([keys]) => settingsIn<ModelSetting>(locate(this.#context.model, keys, 'page')[0]))
      .filter((setting) => !isHidden(setting, 'page'));
  }

  #concernsOf(request: WriteRequest): unknown[] {
    return this.#settingsOf(request).flatMap((setting) => [setting, ...setting.refinedBy]);
  }

  #updateCountOf(request: WriteRequest): number {
    return this.#settingsOf(request).reduce((sum, setting) => sum + (this.#context.updateCounts.get(setting) ?? 0), 0);
  }
}

function toRequest([kind, target, given]: unknown[]): WriteRequest {
  // A reset may also name its path alone.
  const edits = kind === 'reset' && given === undefined ? [[target]] : target;
  const id = given ?? 0;
  const isEdit = (edit: unknown): edit is WireEdit => Array.isArray(edit) && Array.isArray(edit[0]);
  const isKind = kind === 'set' || kind === 'batch' || kind === 'update' || kind === 'reset';
  if (!isKind || typeof id !== 'number' || !Array.isArray(edits) || !edits.every(isEdit)) throw malformed();
  return [kind, edits.map(([path, ...rest]) => [toKeys(path), ...rest]), id];
}
