import type { SettingPath } from '../../shared/errors.ts';
import { SettingsPanel } from './element.ts';

export type { PanelSecret, PanelSetting } from './additions.ts';
export type { PanelLanguage, PanelText } from './text.ts';
export { SettingsPanel };

declare global {
  interface HTMLElementTagNameMap {
    'settings-panel': SettingsPanel;
  }
  interface GlobalEventHandlersEventMap {
    'settings-help': CustomEvent<{ path: SettingPath; help: string }>;
    'settings-restart': CustomEvent<{ paths: readonly SettingPath[] }>;
  }
}

if (globalThis.customElements && !customElements.get('settings-panel')) {
  customElements.define('settings-panel', SettingsPanel);
}
