// What the notes app adds to its schema. It runs after `panel` and `settings` are there.
import { connectSecrets } from 'electron-settings-service/secrets';

globalThis.dials = [];
panel.controls = {
  dial(setting) {
    dials.push(setting);
    const button = document.createElement('button');
    const show = () => {
      button.textContent = `${setting.get()} %${setting.locked ? ', locked' : ''}`;
    };
    button.addEventListener('click', () => setting.set(setting.get() + 50));
    setting.subscribe(show);
    show();
    return button;
  },
};
panel.choices = { 'appearance.font': ['Inter', 'Georgia'], 'appearance.codeFont': ['Menlo', 'Consolas'] };
panel.secrets = [{ store: connectSecrets(), name: 'syncPassword', title: 'Password', at: 'sync.user' }];

globalThis.events = [];
for (const type of ['settings-help', 'settings-restart'])
  addEventListener(type, ({ detail }) => events.push([type, detail]));
