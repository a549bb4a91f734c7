import type { Control, SingleControl } from '../../../shared/description.ts';
import type { Keys } from '../../../shared/paths.ts';
import type { Inspection } from '../../../shared/types.ts';
import type { Context } from '../context.ts';
import type { Change, Draft, Drafts } from '../drafts.ts';

/** The controls for one value. An editor knows nothing of settings, so a list can use one for each entry. */
export interface Editor {
  readonly element: HTMLElement;
  /** The part that its label names. */
  readonly control: HTMLElement;
  /** `value` may be of any type: the page's own writes show before main has checked them. */
  show(value: unknown, disabled: boolean): void;
}

/** What an editor is part of: a row, or the editor of a larger value. */
export interface EditorHost extends Pick<Context, 'text' | 'signal'> {
  readonly drafts: Drafts;
  /** These two change as an entry moves. */
  label(): string;
  keys(): Keys;
  /** `change` is of the editor's own value. Each host makes it a change of its own, up to the setting. */
  send(draft: Draft, change: Change): Promise<void>;
  /** Makes the editor of a part. */
  create(control: Control, host: EditorHost): Editor;
  /** Opens the system's dialog. */
  browse(dialog: number | undefined): Promise<string | undefined>;
  /** Only for a merged record. */
  inspectEntry?: ((key: string) => Inspection<unknown>) | undefined;
}

export const EMPTY = { undefined, null: null };

export function isSingle(control: Control): control is SingleControl {
  return !('start' in control || 'fields' in control || 'variants' in control);
}

/** The host for a part of a value. */
export function hostWithin(host: EditorHost, own: Pick<EditorHost, 'send'> & Partial<EditorHost>): EditorHost {
  return { ...host, inspectEntry: undefined, ...own };
}
