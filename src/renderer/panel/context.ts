import type { Keys } from '../../shared/paths.ts';
import type { Unsubscribe, UntypedSettings } from '../../shared/types.ts';
import type { Additions } from './additions.ts';
import type { SettingItem } from './outline.ts';
import type { Words } from './text.ts';

/** A removal or reset that can be taken back. */
export interface Undoable {
  message(text: Words): string;
  undo(): Promise<void>;
  /** Why the last attempt to undo it failed. */
  refusal?: Error;
}

/** What outlives a drawing, so that a change of language neither moves the user nor costs their Undo. */
export interface PanelState {
  section?: string | undefined;
  query: string;
  changedOnly: boolean;
  showsAdvanced: boolean;
  /** Oldest first. */
  undoable: readonly Undoable[];
  /** Set by the current drawing. */
  onUndone?: () => void;
}

/** What every part of one drawing of the panel shares. */
export interface Context {
  /** The `<settings-panel>` itself. */
  readonly panel: HTMLElement & Additions;
  /** A store or a draft. */
  readonly settings: UntypedSettings<Promise<void>>;
  readonly text: Words;
  readonly state: PanelState;
  /** Aborted when the drawing is thrown away. */
  readonly signal: AbortSignal;
}

/** What rows and the banner can ask of the drawing around them. */
export interface RowContext extends Context {
  /** The setting that `keys` name or lead into, if the panel has a row for it. */
  settingAt(keys: Keys): SettingItem | undefined;
  goTo(keys: Keys): void;
  offerUndo(undoable: Undoable): void;
  /** Called when a row has got its first refused edit, or lost its last. */
  onRefusalsChange(): void;
}

/** Asks the app for what the panel cannot do itself. */
export function tellApp({ panel }: Context, type: 'settings-help' | 'settings-restart', detail: object): void {
  panel.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}

/** Ends a subscription when the drawing is thrown away. */
export function whileDrawn({ signal }: Context, unsubscribe: Unsubscribe): void {
  signal.addEventListener('abort', unsubscribe);
}
