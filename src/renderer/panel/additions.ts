// What an app adds to the panel, beyond its schema.
import type { SettingPath } from '../../shared/errors.ts';
import type { Unsubscribe } from '../../shared/types.ts';
import type { PageSecrets } from '../secrets.ts';

/** What a control of the app's own gets. */
export interface PanelSetting<Value = unknown> {
  readonly path: SettingPath;
  readonly title: string;
  /** Whether the user cannot change it: it is locked by a policy, or read-only. */
  readonly locked: boolean;
  /** Aborted when the control leaves the panel. */
  readonly signal: AbortSignal;
  get(): Value;
  /** Never rejects: a refused value rolls back, and the row gives the reason. */
  set(value: Value): Promise<void>;
  /** Hears of a new value and of a change of `locked`, until `signal` is aborted. */
  subscribe(listener: (value: Value) => void): Unsubscribe;
}

// A method's parameter is bivariant, which lets an app say what kind of value its control takes.
type DrawControl = { draw(setting: PanelSetting): Element }['draw'];

type Plain = string | number | boolean;

/** A write-only row for one of the secrets that main offers to pages. */
export interface PanelSecret {
  /** The result of `connectSecrets`. */
  readonly store: Pick<PageSecrets, 'set' | 'has' | 'delete'>;
  readonly name: string;
  readonly title: string;
  readonly description?: string | undefined;
  /** The group that it ends, or the setting that it follows. */
  readonly at?: string | undefined;
}

export interface Additions {
  /** By the name in `.meta({ control })`. */
  controls: Readonly<Record<string, DrawControl>>;
  /** By dotted path. */
  choices: Readonly<Record<string, readonly (Plain | { readonly value: Plain; readonly label: string })[] | undefined>>;
  secrets: readonly PanelSecret[];
}
