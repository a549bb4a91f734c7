// The rows that exist: those in view, and those that hold a draft while the user looks at another section.
import { pack } from '../../shared/protocol.ts';
import type { PanelSecret } from './additions.ts';
import { clashesOf } from './clashes.ts';
import { areMet } from './conditions.ts';
import type { Context } from './context.ts';
import { type Item, isSetting, type SettingItem } from './outline.ts';
import { createSlotRow } from './own-rows.ts';
import { createRow, type Row } from './row.ts';
import { createSecretRow } from './secret-row.ts';

export class Rows {
  readonly #context: Context;
  readonly #rows = new Map<string, { item: Item; row: Row }>();
  #withShortcuts: SettingItem[] = [];

  constructor(context: Context) {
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

  /** Takes a new outline. The rows that it leaves as they were stay, and so do those that hold a draft. */
  adopt(items: readonly Item[]): void {
    this.#withShortcuts = items.filter(isSetting).filter((item) => item.hasShortcuts);
    const byId = new Map(items.map((item) => [item.id, item]));
    for (const [id, { item, row }] of this.#rows) {
      const next = byId.get(id);
      const drafts = row.drafts?.within() ?? [];
      if (next && (drafts.length > 0 || (looksOf(next) === looksOf(item) && storeOf(next) === storeOf(item)))) continue;
      row.drafts?.forget(drafts);
      this.#dispose(id);
    }
  }

  /** Lets go of the rows that are out of view and hold nothing. */
  sweep(): void {
    for (const [id, { row }] of this.#rows) if (!row.element.isConnected && !row.isInUse?.()) this.#dispose(id);
  }

  /** Updates the rows with these ids, or all. A shortcut may clash with any other. */
  refresh(ids?: ReadonlySet<string>): void {
    for (const [id, { item, row }] of this.#rows)
      if (!ids || ids.has(id) || (!item.own && item.hasShortcuts)) row.refresh?.();
  }

  #dispose(id: string): void {
    this.#rows.get(id)?.row.dispose?.();
    this.#rows.delete(id);
  }

  #create(item: Item): Row {
    const context = this.#context;
    if (item.own)
      return 'store' in item.own && !('nodeType' in item.own)
        ? createSecretRow(context, item.own)
        : createSlotRow(item, item.own as HTMLElement);
    const rivals = (): SettingItem[] => this.#withShortcuts.filter(({ conditions }) => areMet(context, conditions));
    return createRow(context, item, () => clashesOf(context, item, rivals()));
  }
}

function looksOf(item: Item): string {
  return pack([item.title, item.description, !item.own && [item.control, item.readOnly, item.help, item.merged]]);
}

function storeOf({ own }: Item): unknown {
  return (own as PanelSecret | undefined)?.store;
}
