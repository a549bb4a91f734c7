import { type PanelSecret, type PanelSetting, type PanelText, SettingsPanel } from 'electron-settings-service/panel';
import { useSetting } from 'electron-settings-service/react';
import { bindInput, connectSettings, type PageSettings, SettingsError } from 'electron-settings-service/renderer';
import { connectSecrets, type PageSecrets, SettingsError as SecretsError } from 'electron-settings-service/secrets';
import { settingStore } from 'electron-settings-service/svelte';
import { useSetting as useVueSetting } from 'electron-settings-service/vue';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { equal, until } from './checks';
import type { clock, definition } from './settings';

declare const fromPreload: () => Promise<unknown>;

const codeOf = (write: Promise<void>) =>
  write.catch((error) => error instanceof SettingsError && error instanceof SecretsError && error.code);
const add = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag) =>
  document.body.appendChild(document.createElement(tag));

async function run(): Promise<void> {
  equal(await fromPreload(), [16, 'invalid-value']);
  const settings: PageSettings<typeof definition> = connectSettings<typeof definition>();
  equal([settings.has('flags.beta'), settings.awaitingRestart], [true, ['gpu']]);
  equal(await codeOf(settings.set(['servers', 0, 'port'], 0.5)), 'invalid-value');
  await settings.set({ ...settings.get(), count: 1 });

  const plugin = connectSettings<typeof clock>({ at: 'plugins.clock' });
  await plugin.set('format', '24h');
  equal(plugin.get(), { format: '24h' });

  function Counter() {
    const [count, setCount, { error }] = useSetting(settings, 'count', { commit: 'blur' });
    return createElement('button', { onClick: () => setCount(count + 1) }, error?.userMessage ?? count);
  }
  const react = add('div');
  createRoot(react).render(createElement(Counter));
  await until(() => react.textContent === '1');
  react.querySelector('button')?.click();
  await until(() => settings.get('count') === 2);
  await settings.flush();

  useVueSetting(settings, 'count', { commit: 'blur' }).value = 3;
  await settings.flush();
  settingStore(settings, 'count', { commit: 'blur' }).update((count) => count + 1);
  await settings.flush();
  equal(settings.get('count'), 4);

  const input = add('input');
  const unbind = bindInput(settings, ['servers', 0, 'name'], input, { commit: 'blur' });
  const type = (text: string) => {
    input.value = text;
    input.dispatchEvent(new Event('input'));
  };
  type('dropped');
  unbind.revert();
  equal(input.value, 'b');
  type('typed');
  input.dispatchEvent(new Event('blur'));
  await until(() => settings.get('servers.0.name') === 'typed');
  unbind();

  const secrets: PageSecrets = connectSecrets();
  const secret: PanelSecret = {
    store: secrets,
    name: 'password',
    title: 'Your password',
    description: 'For the server',
    at: 'count',
  };
  const text: Partial<PanelText> = { secretSaved: 'In the keychain', undoReset: (title) => `Undo ${title}` };
  let stepper: PanelSetting<number> | undefined;
  const panel: SettingsPanel = add('settings-panel');
  panel.text = text;
  panel.secrets = [secret];
  panel.choices = { font: ['serif', { value: 'mono', label: 'Typewriter' }] };
  panel.controls = {
    stepper(setting: PanelSetting<number>) {
      stepper = setting;
      return document.createElement('output');
    },
  };
  panel.addEventListener('settings-help', ({ detail }) => console.log(detail.path, detail.help));
  panel.addEventListener('settings-restart', ({ detail }) => console.log(detail.paths));
  panel.settings = settings;
  panel.show('count');
  equal(panel instanceof SettingsPanel, true);
  await until(
    () => stepper && ['Your password', 'Typewriter'].every((words) => panel.shadowRoot?.textContent?.includes(words)),
  );
  equal([stepper?.path, stepper?.title, stepper?.locked, stepper?.get()], ['count', 'Count', false, 4]);
  const counts: number[] = [];
  stepper?.subscribe((count) => counts.push(count));
  await stepper?.set(5);
  await until(() => counts.includes(5));
  panel.remove();
  await until(() => stepper?.signal.aborted);
  await settings.flush();
}

Object.assign(globalThis, { run });
