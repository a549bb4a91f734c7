import type { Control, SingleControl } from '../../../shared/description.ts';
import type { Keys } from '../../../shared/paths.ts';
import type { Inspection } from '../../../shared/types.ts';
import type { Context, RowContext } from '../context.ts';
import type { PendingEdit, PendingEdits } from '../pending-edits.ts';
import type { Update } from '../updates.ts';

/** The controls for one value. An editor knows nothing of settings, so a list can use one for each entry. */
export interface Editor {
  readonly element: HTMLElement;
  /** The part that its label names. */
  readonly control: HTMLElement;
  /** `value` may be of any type: the page's own writes show before main has checked them. */
  show(value: unknown, disabled: boolean): void;
}

/** What an editor is part of: a row, or the editor of a larger value. */
export interface EditorHost extends Pick<Context, 'text' | 'signal'>, Pick<RowContext, 'offerUndo'> {
  readonly pending: PendingEdits;
  /** These two change as an entry moves. */
  label(): string;
  keys(): Keys;
  /** `update` is of the editor's own value. Each host makes it an update of its own value, up to the setting. */
  send(edit: PendingEdit, update: Update): Promise<void>;
  /** Makes the editor of a part. */
  create(control: Control, host: EditorHost): Editor;
  /** Opens the system's dialog. */
  browse(dialog: number | undefined): Promise<string | undefined>;
  /** A sentence for each other use of the shortcut at `keys`. */
  clashesAt(keys: Keys): string[];
  /** This and the next two are only for the editor of a whole setting. This one also only for a merged record. */
  inspectEntry?: ((key: string) => Inspection<unknown>) | undefined;
  defaultValue?: (() => unknown) | undefined;
  search?: (() => { query: string; matches(entryWords: string): boolean }) | undefined;
}

export const EMPTY = { undefined, null: null };

export function isSingle(control: Control): control is SingleControl {
  return !('start' in control || 'fields' in control || 'variants' in control);
}

/** The host for a part of a value. */
export function hostWithin(host: EditorHost, own: Pick<EditorHost, 'send'> & Partial<EditorHost>): EditorHost {
  return { ...host, inspectEntry: undefined, defaultValue: undefined, search: undefined, ...own };
}

/** Sends an update that a click asked for. Unlike `host.send`, it rejects when main refuses. */
export function sendOrThrow(host: EditorHost, element: HTMLElement, update: Update): Promise<void> {
  return new Promise((resolve, reject) => {
    host.send({ element, end: (_accepted, error) => (error ? reject(error) : resolve()) }, update);
  });
}
