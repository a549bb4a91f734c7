import { type PanelText, SettingsPanel } from 'electron-settings-service/panel';
import { useSetting } from 'electron-settings-service/react';
import { bindInput, connectSettings, type PageSettings, SettingsError } from 'electron-settings-service/renderer';
import { connectSecrets, type PageSecrets, SettingsError as SecretsError } from 'electron-settings-service/secrets';
import { settingStore } from 'electron-settings-service/svelte';
import { useSetting as useVueSetting } from 'electron-settings-service/vue';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { equal, until } from './checks';
import type { definition } from './settings';

const codeOf = (write: Promise<void>) =>
  write.catch((error) => error instanceof SettingsError && error instanceof SecretsError && error.code);
const add = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag) =>
  document.body.appendChild(document.createElement(tag));

async function run(): Promise<void> {
  const settings: PageSettings<typeof definition> = connectSettings<typeof definition>({ name: 'settings' });
  equal(
    [settings.get('theme'), settings.inspect('telemetry').locked, 'deviceId' in settings.get()],
    ['dark', true, false],
  );
  const themes: string[] = [];
  settings.subscribe('theme', (theme) => themes.push(theme));
  await settings.set({ theme: 'light' });
  await settings.update('count', (count) => count + 1);
  await settings.reset('recentFiles');
  equal([themes, settings.get('count'), settings.get('recentFiles')], [['light'], 4, []]);
  equal(await codeOf(settings.set('editor.fontSize', 1)), 'invalid-value');
  equal(await codeOf(settings.set('updateUrl' as 'language', 'https://example.com')), 'forbidden');

  function Counter() {
    const [count, setCount, { error, revert }] = useSetting(settings, 'count');
    return createElement(
      'button',
      { onClick: () => setCount((old) => old + 1), onBlur: revert },
      error?.message ?? count,
    );
  }
  const react = add('div');
  createRoot(react).render(createElement(Counter));
  await until(() => react.textContent === '4');
  react.querySelector('button')?.click();
  await until(() => react.textContent === '5');
  await settings.flush();

  const model = useVueSetting(settings, () => 'count' as const);
  model.value += 1;
  await settings.flush();
  equal([model.value, model.error.value], [6, undefined]);
  model.revert();

  const store = settingStore(settings, 'count');
  let count = 0;
  let refusal: SettingsError | undefined;
  store.subscribe((value) => (count = value));
  store.error.subscribe((error) => (refusal = error));
  store.set(0.5);
  await until(() => refusal?.code === 'invalid-value');
  store.revert();
  store.update((value) => value + 1);
  await settings.flush();
  equal(count, 7);

  const input = add('input');
  const unbind = bindInput(settings, 'editor.fontSize', input, { parse: (text) => 2 * Number(text), onError() {} });
  equal(input.value, '18');
  input.value = '15';
  input.dispatchEvent(new Event('input'));
  await until(() => settings.get('editor.fontSize') === 30);
  unbind();

  const panel = add('settings-panel');
  const text: Partial<PanelText> = {
    resetAll: 'Start afresh',
    title: (path, given) => (path === 'theme' ? 'Colours' : given),
  };
  panel.text = text;
  panel.settings = settings;
  equal(panel instanceof SettingsPanel, true);
  await until(() => ['Start afresh', 'Colours'].every((words) => panel.shadowRoot?.textContent?.includes(words)));
  panel.remove();

  const secrets: PageSecrets = connectSecrets({ name: 'secrets' });
  await secrets.delete('token');
  await secrets.set('token', 'from the page');
  equal(await secrets.has('token'), true);
  secrets.dispose();
  await settings.flush();
  settings.dispose();
}

Object.assign(globalThis, { run });
