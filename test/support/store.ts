// A real store on a scratch folder, without the IPC that needs Electron.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../src/index.ts';
import { openService } from '../../src/main/service.ts';

export const schema = z.object({
  theme: z.enum(['system', 'light', 'dark']).default('system'),
  editor: z.object({
    fontSize: z.int().min(8).max(72).default(14),
    font: z.string().default('mono'),
    wrap: z.boolean().default(false),
  }),
  recentFiles: z.array(z.string()).default([]),
  zoomBySite: z.record(z.string(), z.number()).default({}),
  lastRun: z.date().optional(),
  anything: z.unknown().optional(),
});

export const standard = defineSettings({ schema });

export function scratchFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'settings-unit-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** `content` is what the file holds beforehand: text, bytes, or data to write as JSON. */
export function openStore(content?, { definition = standard, file = undefined, ...options } = {}) {
  file ??= path.join(scratchFolder(), 'settings.json');
  const folder = path.dirname(file);
  const write = (given) =>
    fs.writeFileSync(file, typeof given === 'string' || Buffer.isBuffer(given) ? given : JSON.stringify(given));
  if (content !== undefined) write(content);

  const logs = [];
  const record = (...parts) => logs.push(parts.map((part) => part?.stack ?? part).join(' '));
  const service = openService(definition, file, { info: record, warn: record, error: record }, options);
  const { settings } = service;
  onTestFinished(() => settings.dispose());

  const text = (name = path.basename(file)) => fs.readFileSync(path.join(folder, name), 'utf8');
  return {
    settings,
    service,
    file,
    folder,
    logs,
    write,
    text,
    stored: (name?) => JSON.parse(text(name)),
    codes: () => settings.problems.map((problem) => problem.code),
    /** The bytes of the files beside it whose names hold `label`, oldest first. */
    copies: (label) =>
      fs
        .readdirSync(folder)
        .filter((name) => name.includes(`.${label}`))
        .sort()
        .map((name) => fs.readFileSync(path.join(folder, name))),
    /** Quits, and starts again on the same folder. */
    restart(changed = {}, newContent = undefined) {
      settings.dispose();
      return openStore(newContent, { definition, file, ...options, ...changed });
    },
  };
}

/** The error that `call` throws, or undefined. */
export function failureOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
}

export function fileWith(name, content) {
  const file = path.join(scratchFolder(), name);
  fs.writeFileSync(file, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return file;
}
