import { type SettingPath, SettingsError } from '../../shared/errors.ts';
import { type Keys, toKeys } from '../../shared/paths.ts';
import type { Definition, Problem } from '../../shared/types.ts';
import { isEqual } from '../../shared/values.ts';
import { connectionOf } from '../forms/connection.ts';
import { loadDescription, watchDescription } from '../forms/descriptions.ts';
import type { Additions } from './additions.ts';
import { type Context, type PanelState, whileDrawn } from './context.ts';
import { h } from './dom.ts';
import { createDrawing, type Drawing } from './drawing.ts';
import { CHILD_STYLES } from './styles/children.ts';
import { COLLECTION_STYLES } from './styles/collections.ts';
import { CONTROL_STYLES } from './styles/controls.ts';
import { LAYOUT_STYLES } from './styles/layout.ts';
import { THEME_STYLES } from './styles/theme.ts';
import { ENGLISH, type PanelLanguage, type Words } from './text.ts';

/** The result of `connectSettings`, `createTestSettings` or `createDraft`, for any definition. */
interface AnyPageSettings {
  readonly '~definition'?: Definition;
  readonly problems: readonly Problem[];
  reset(): Promise<void>;
}

// Without a DOM the class is never used, but must still load.
const Base: typeof HTMLElement = globalThis.HTMLElement ?? Object;

/** `<settings-panel>`: the whole preferences page for the settings that it is given. */
export class SettingsPanel extends Base {
  readonly #root = this.attachShadow({ mode: 'open', slotAssignment: 'manual' });
  readonly #state: PanelState = { query: '', changedOnly: false, showsAdvanced: false, undoable: [] };
  #settings: AnyPageSettings | undefined;
  #text: Partial<PanelLanguage> = {};
  #controls: Additions['controls'] = {};
  #choices: Additions['choices'] = {};
  #secrets: Additions['secrets'] = [];
  /** Aborted when the drawing is thrown away. */
  #life: AbortController | undefined;
  #drawing: Drawing | undefined;
  #removeChildStyles: (() => void) | undefined;
  /** What `show()` asked for before there was a drawing. */
  #wanted: Keys | undefined;

  get settings(): AnyPageSettings | undefined {
    return this.#settings;
  }

  set settings(settings: AnyPageSettings | undefined) {
    if (settings === this.#settings) return;
    check(
      !settings || connectionOf(settings)?.at.length === 0,
      'Give the panel the result of connectSettings(), without `at`, or a draft of it.',
    );
    this.#settings = settings;
    this.#state.undoable = [];
    this.#draw();
  }

  /** Replaces any of the panel's own words. */
  get text(): Partial<PanelLanguage> {
    return this.#text;
  }

  set text(text: Partial<PanelLanguage> | undefined) {
    const before = this.#text;
    this.#text = text ?? {};
    // A framework may hand over an equal object in every render.
    if (!isEqual(before, this.#text)) this.#draw();
  }

  /** The app's own controls, by the name in `.meta({ control })`. */
  get controls(): Additions['controls'] {
    return this.#controls;
  }

  set controls(controls: Additions['controls'] | undefined) {
    const before = this.#controls;
    const isValid = Object.values(controls ?? {}).every((draw) => typeof draw === 'function');
    check(typeof (controls ?? {}) === 'object' && isValid, 'Give `controls` as { name: (setting) => element }.');
    this.#controls = controls ?? {};
    if (!isEqual(before, this.#controls)) this.#draw();
  }

  /** Choices that are known only at run time, by dotted path. */
  get choices(): Additions['choices'] {
    return this.#choices;
  }

  set choices(choices: Additions['choices'] | undefined) {
    const isList = (list: unknown): boolean =>
      list === undefined || (Array.isArray(list) && list.every((one) => one != null));
    check(Object.values(choices ?? {}).every(isList), 'Give `choices` as { path: [value or { value, label }] }.');
    this.#choices = choices ?? {};
    this.#drawing?.update();
  }

  /** Write-only rows for secrets. */
  get secrets(): Additions['secrets'] {
    return this.#secrets;
  }

  set secrets(secrets: Additions['secrets'] | undefined) {
    const given = secrets ?? [];
    const isValid = Array.isArray(given) && given.every((one) => one?.store?.has && one.name && one.title);
    check(isValid, 'Give `secrets` as [{ store: connectSecrets(), name, title }].');
    this.#secrets = given;
    this.#drawing?.update();
  }

  /** Opens on a setting, a group or a row of the app's own, as soon as the panel is drawn. */
  show(path: SettingPath): void {
    const keys = toKeys(path);
    if (this.#drawing) this.#drawing.show(keys);
    else this.#wanted = keys;
  }

  connectedCallback(): void {
    this.#root.adoptedStyleSheets = [
      this.#createSheet(THEME_STYLES + LAYOUT_STYLES + CONTROL_STYLES + COLLECTION_STYLES),
    ];
    const outer = this.getRootNode() as Document | ShadowRoot;
    const childSheet = this.#createSheet(CHILD_STYLES);
    this.#removeChildStyles?.();
    if (this.isConnected) outer.adoptedStyleSheets.push(childSheet);
    this.#removeChildStyles = () => {
      outer.adoptedStyleSheets = outer.adoptedStyleSheets?.filter((sheet) => sheet !== childSheet);
    };

    // What was assigned before the element was upgraded hides the accessors.
    for (const name of ['text', 'controls', 'choices', 'secrets', 'settings'] as const) {
      if (!Object.hasOwn(this, name)) continue;
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    this.#draw();
  }

  disconnectedCallback(): void {
    this.#removeChildStyles?.();
    this.#draw();
  }

  /** A sheet belongs to one document, and the panel may have been moved to another window. */
  #createSheet(styles: string): CSSStyleSheet {
    const sheet = new (this.ownerDocument.defaultView ?? window).CSSStyleSheet();
    sheet.replaceSync(styles);
    return sheet;
  }

  async #draw(): Promise<void> {
    this.#life?.abort();
    this.#life = new AbortController();
    const { signal } = this.#life;
    this.#drawing = undefined;
    this.#root.replaceChildren();
    // Properties that are set one after another cost one drawing.
    await undefined;
    const settings = this.#settings as Context['settings'] | undefined;
    if (signal.aborted || !settings || !this.isConnected) return;

    const given = Object.entries(this.#text).filter(([, words]) => words !== undefined);
    const text: Words = { ...ENGLISH, ...Object.fromEntries(given) };
    try {
      const context: Context = { panel: this, settings, text, state: this.#state, signal };
      const reload = (): unknown =>
        loadDescription(settings).then((next) => signal.aborted || this.#drawing?.update(next), console.error);
      // From before the first answer, as a plugin may come while that is on its way.
      whileDrawn(context, watchDescription(settings, reload));
      const description = await loadDescription(settings);
      if (signal.aborted) return;
      this.#drawing = createDrawing(context, this.#root, description);
      if (this.#wanted) this.#drawing.show(this.#wanted);
      this.#wanted = undefined;
    } catch (error) {
      console.error(error);
      if (!signal.aborted)
        this.#root.replaceChildren(h('p', { class: 'empty', part: 'empty', role: 'alert' }, text.unavailable));
    }
  }
}

function check(isValid: boolean, remedy: string): void {
  if (!isValid) throw new SettingsError('invalid-option', remedy);
}
