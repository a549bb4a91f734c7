// The rows that exist: those that are shown, and those that hold a pending edit while the user looks at another section.
import { isEqual } from '../../shared/values.ts';
import { settingExists } from '../forms/connection.ts';
import type { PanelSecret } from './additions.ts';
import { clashesOf } from './clashes.ts';
import { isAvailable } from './conditions.ts';
import type { RowContext } from './context.ts';
import { type Item, isSetting, type SettingItem } from './outline.ts';
import { createSlotRow, withConditions } from './own-rows.ts';
import { createRow, type Row } from './row.ts';
import { createSecretRow } from './secret-row.ts';

export class Rows {
  readonly #context: RowContext;
  readonly #rows = new Map<string, { item: Item; row: Row }>();
  #withShortcuts: SettingItem[] = [];

  constructor(context: RowContext) {
    this.#context = context;
  }

  get all(): Row[] {
    return [...this.#rows.values()].map(({ row }) => row);
  }

  existing({ id }: Item): Row | undefined {
    return this.#rows.get(id)?.row;
  }

  of(item: Item): Row {
    if (!this.existing(item)) this.#rows.set(item.id, { item, row: this.#create(item) });
    return this.existing(item) as Row;
  }

  /** Takes a new outline. The rows that it leaves as they were stay, and so do those that hold a pending edit. */
  adopt(items: readonly Item[]): void {
    this.#withShortcuts = items.filter(isSetting).filter((item) => item.hasShortcuts);
    const byId = new Map(items.map((item) => [item.id, item]));
    for (const [id, { item, row }] of this.#rows) {
      const next = byId.get(id);
      const pending = row.pending?.within() ?? [];
      if (next && (pending.length > 0 || isEqual(looksOf(next), looksOf(item)))) {
        // These follow the app's functions, and must not cost the row its focus, a drag or an open dialog.
        Object.assign(item, {
          description: next.description,
          shownWhen: next.shownWhen,
          enabledWhen: next.enabledWhen,
        });
        row.refresh?.();
      } else {
        row.pending?.forget(pending);
        this.#dispose(id);
      }
    }
  }

  /** Lets go of the rows that are not shown and hold nothing. */
  sweep(): void {
    for (const [id, { row }] of this.#rows) if (!row.element.isConnected && !row.isInUse?.()) this.#dispose(id);
  }

  /** Updates the rows with these ids, or all. A shortcut may clash with any other, and a condition may name any setting. */
  refresh(ids?: ReadonlySet<string>): void {
    for (const [id, { item, row }] of this.#rows) if (!ids || ids.has(id) || dependsOnOthers(item)) row.refresh?.();
  }

  #dispose(id: string): void {
    this.#rows.get(id)?.row.dispose?.();
    this.#rows.delete(id);
  }

  #create(item: Item): Row {
    const context = this.#context;
    if (item.own) {
      const { own } = item;
      const row = 'nodeType' in own ? createSlotRow(item, own) : createSecretRow(context, own);
      return withConditions(context, item, row);
    }
    const rivals = (): SettingItem[] =>
      this.#withShortcuts.filter((other) => isAvailable(context, other) && settingExists(context.settings, other.keys));
    return createRow(context, item, () => clashesOf(context, item, rivals()));
  }
}

function dependsOnOthers(item: Item): boolean {
  return item.shownWhen.length > 0 || item.enabledWhen.length > 0 || (!item.own && item.hasShortcuts);
}

/** If any of this changes, the row must be made anew. */
function looksOf(item: Item): unknown[] {
  if (item.own) return [item.title, item.description, (item.own as PanelSecret).store];
  return [item.title, item.control, item.readOnly, item.help, item.merged];
}
