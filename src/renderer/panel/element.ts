import type { GroupDescription } from '../../shared/description.ts';
import { SettingsError } from '../../shared/errors.ts';
import type { Definition, Problem } from '../../shared/types.ts';
import { ask } from '../link.ts';
import type { UntypedPageSettings } from '../page-settings.ts';
import { h } from './dom.ts';
import { CONTROL_STYLES } from './styles/controls.ts';
import { LAYOUT_STYLES } from './styles/layout.ts';
import { THEME_STYLES } from './styles/theme.ts';
import { ENGLISH, type PanelText } from './text.ts';
import { createView, type Place } from './view.ts';

/** The result of `connectSettings` or `createTestSettings`, for any definition. */
interface AnyPageSettings {
  readonly '~definition'?: Definition;
  readonly problems: readonly Problem[];
  reset(): Promise<void>;
}

// Without a DOM the class is never used, but must still load.
const Base: typeof HTMLElement = globalThis.HTMLElement ?? Object;

/** `<settings-panel>`: the whole preferences page for the settings that it is given. */
export class SettingsPanel extends Base {
  readonly #root = this.attachShadow({ mode: 'open' });
  readonly #place: Place = { section: 0, query: '' };
  #settings: AnyPageSettings | undefined;
  #text: Partial<PanelText> = {};
  #drawing: AbortController | undefined;

  get settings(): AnyPageSettings | undefined {
    return this.#settings;
  }

  set settings(settings: AnyPageSettings | undefined) {
    if (settings === this.#settings) return;
    if (settings && !Object.hasOwn(settings, '~mirror')) {
      throw new SettingsError('invalid-option', 'Give the panel the result of connectSettings().');
    }
    this.#settings = settings;
    this.#draw();
  }

  /** Replaces any of the panel's own words. */
  get text(): Partial<PanelText> {
    return this.#text;
  }

  set text(text: Partial<PanelText> | undefined) {
    const [before, after] = [this.#text, text ?? {}];
    this.#text = after;
    // A framework may hand over an equal object in every render.
    const names = Object.keys({ ...before, ...after }) as (keyof PanelText)[];
    if (names.some((name) => before[name] !== after[name])) this.#draw();
  }

  connectedCallback(): void {
    // A sheet belongs to one document, and the panel may have been moved to another window.
    const sheet = new (this.ownerDocument.defaultView ?? window).CSSStyleSheet();
    sheet.replaceSync(THEME_STYLES + LAYOUT_STYLES + CONTROL_STYLES);
    this.#root.adoptedStyleSheets = [sheet];

    // What was assigned before the element was upgraded hides the accessors.
    for (const name of ['text', 'settings'] as const) {
      if (!Object.hasOwn(this, name)) continue;
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    this.#draw();
  }

  disconnectedCallback(): void {
    this.#draw();
  }

  async #draw(): Promise<void> {
    this.#drawing?.abort();
    this.#drawing = new AbortController();
    const { signal } = this.#drawing;
    this.#root.replaceChildren();
    // Properties that are set one after another cost one drawing.
    await undefined;
    const settings = this.#settings as UntypedPageSettings | undefined;
    if (signal.aborted || !settings || !this.isConnected) return;

    const given = Object.entries(this.#text).filter(([, words]) => words !== undefined);
    const text: PanelText = { ...ENGLISH, ...Object.fromEntries(given) };
    try {
      const description = await ask<GroupDescription>(settings['~mirror'].link, 'describe');
      if (!signal.aborted) this.#root.append(createView({ settings, text, signal }, description, this.#place));
    } catch (error) {
      console.error(error);
      if (!signal.aborted)
        this.#root.append(h('p', { class: 'empty', part: 'empty', role: 'alert' }, text.unavailable));
    }
  }
}
