import { SettingsPanel } from './element.ts';

export type { PanelText } from './text.ts';
export { SettingsPanel };

declare global {
  interface HTMLElementTagNameMap {
    'settings-panel': SettingsPanel;
  }
}

if (globalThis.customElements && !customElements.get('settings-panel')) {
  customElements.define('settings-panel', SettingsPanel);
}
