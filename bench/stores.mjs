import fs from 'node:fs';
import path from 'node:path';
import { Conf } from 'electron-conf/main';
import electronSettings from 'electron-settings';
import { defineSettings } from 'electron-settings-service';
import AdapterStore from 'electron-settings-service/electron-store';
import { createSettings } from 'electron-settings-service/main';
import Store from 'electron-store-12';
import { fileOf } from './workload.mjs';
import { schemaOf } from './zod-schema.mjs';

/** Opens every store on a file of its own with the same values. The peers get no schema, which is their fastest. */
export function openStores(folder, size) {
  const text = fileOf(size);
  const fill = (name, content = text) => {
    fs.writeFileSync(path.join(folder, `${name}.json`), content);
    return name;
  };
  const definition = defineSettings({ schema: schemaOf(size) });
  electronSettings.configure({ dir: folder, fileName: `${fill('electron-settings')}.json` });
  return {
    ours: createSettings(definition, { directory: folder, name: fill('settings') }),
    commented: createSettings(definition, { directory: folder, name: fill('commented', `// By hand\n${text}`) }),
    adapter: new AdapterStore({ cwd: folder, name: fill('adapter') }),
    peers: {
      'electron-store': new Store({ cwd: folder, name: fill('store') }),
      'electron-store with `cache`': new Store({ cwd: folder, name: fill('cached'), cache: true }),
      'electron-conf': new Conf({ dir: folder, name: fill('conf') }),
      'electron-settings': { get: electronSettings.getSync, set: electronSettings.setSync },
    },
  };
}
