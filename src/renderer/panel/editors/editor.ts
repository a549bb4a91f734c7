import type { PanelText } from '../text.ts';

/** The controls for one value. An editor knows nothing of settings, so a list can use one for each entry. */
export interface Editor {
  readonly element: HTMLElement;
  /** The part that the setting's label names. */
  readonly control: HTMLElement;
  /** `value` may be of any type: the page's own writes show before main has checked them. */
  show(value: unknown): void;
  disable(disabled: boolean): void;
}

export interface EditorHost {
  readonly text: PanelText;
  readonly label: string;
  /** `value` is a `Mistake` when the text stands for none. `field` is given when it was typed. */
  onEdit(value: unknown, field?: Element): void;
}
