import type { UntypedPageSettings } from '../page-settings.ts';
import type { PanelText } from './text.ts';

/** What every part of one drawing of the panel shares. */
export interface Context {
  readonly settings: UntypedPageSettings;
  readonly text: PanelText;
  /** Aborted when the drawing is thrown away. */
  readonly signal: AbortSignal;
}
