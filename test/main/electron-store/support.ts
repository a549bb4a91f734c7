import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import Store from '../../../src/main/electron-store/index.ts';
import { scratchFolder } from '../../support/store.ts';

/** A scratch folder for stores. `content` is what config.json holds beforehand: text, bytes, or data to write as JSON. */
export function storeFolder(content?) {
  const cwd = scratchFolder();
  const file = path.join(cwd, 'config.json');
  const [logs, opened] = [[], []];
  const record = (...parts) => logs.push(parts.join(' '));
  const logger = { info: record, warn: record, error: record };
  const write = (given) =>
    fs.writeFileSync(file, typeof given === 'string' || Buffer.isBuffer(given) ? given : JSON.stringify(given));
  /** Closes every store, as the end of the app does. */
  const quit = () => {
    for (const store of opened.splice(0)) store._closeWatcher();
  };
  if (content !== undefined) write(content);
  onTestFinished(quit);
  return {
    cwd,
    file,
    logs,
    logger,
    write,
    quit,
    open(options = {}) {
      opened.push(new Store({ cwd, logger, ...options }));
      return opened.at(-1);
    },
    stored: () => JSON.parse(fs.readFileSync(file, 'utf8')),
    /** The text of the backups of one kind, such as "damaged". */
    backups: (kind) =>
      fs
        .readdirSync(cwd)
        .filter((name) => name.includes(`.${kind}-`))
        .map((name) => fs.readFileSync(path.join(cwd, name), 'utf8')),
  };
}
