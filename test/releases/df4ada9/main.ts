import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { app, BrowserWindow } from 'electron';
import {
  type Change,
  type ErrorCode,
  type Inspection,
  type Problem,
  SettingsError,
  type Source,
} from 'electron-settings-service';
import {
  createSecrets,
  createSettings,
  type ForgetWindowsOptions,
  type Format,
  forgetWindows,
  type ImportReport,
  SettingsError as MainError,
  overridesFrom,
  portableDirectory,
  type RememberWindowOptions,
  rememberWindow,
  type Secrets,
  type SecretsOptions,
  type Settings,
  type SettingsOptions,
  type WindowPlacement,
} from 'electron-settings-service/main';
import { createTestSettings, migrate } from 'electron-settings-service/testing';
import { definition } from './settings';

const logger = { info() {}, warn() {}, error() {} };
const hasCode = (code: ErrorCode) => (error: unknown) =>
  error instanceof SettingsError && error instanceof MainError && error.code === code;

export async function run(directory: string): Promise<void> {
  const write = (name: string, data: object): string => {
    fs.writeFileSync(path.join(directory, name), JSON.stringify(data));
    return path.join(directory, name);
  };
  const read = (file: string) => JSON.parse(fs.readFileSync(path.resolve(directory, file), 'utf8'));

  write('settings.json', { $version: '1.0.0', dark: true, fontSize: 16, unknown: 1 });
  const options: SettingsOptions = {
    name: 'settings',
    directory,
    logger,
    jsonSchema: true,
    systemFile: write('system.json', { language: 'de' }),
    policyFile: write('policy.json', { telemetry: false }),
    overrides: overridesFrom({
      argv: ['--setting', 'channel=beta'],
      env: { NOTES_UPDATE_URL: 'https://example.com/beta' },
      prefix: 'NOTES',
    }),
    renderers: { allow: (frame) => frame.url.startsWith('file:') },
  };
  const settings: Settings<typeof definition> = createSettings(definition, options);
  assert.equal(settings.file, path.join(directory, 'settings.json'));
  assert.equal(portableDirectory('no-such-folder'), undefined);
  assert.equal(typeof settings.openInEditor, 'function');

  // Layers and problems.
  assert.deepEqual(settings.get('editor'), { fontSize: 16, wrap: true });
  const sources: Source[] = (['count', 'language', 'theme', 'channel', 'telemetry'] as const).map(
    (key) => settings.inspect(key).source,
  );
  assert.deepEqual(sources, ['default', 'system', 'user', 'override', 'policy']);
  const { value, defaultValue, locked }: Inspection<boolean> = settings.inspect('telemetry');
  assert.deepEqual([value, defaultValue, locked], [false, true, true]);
  assert.equal(settings.get().updateUrl, 'https://example.com/beta');
  const problems: readonly Problem[] = settings.problems;
  assert.deepEqual(
    problems.map((problem) => [problem.code, problem.path]),
    [['unknown-key', 'unknown']],
  );
  settings.onProblem(() => {})();

  // Writes and events.
  const heard: unknown[] = [];
  const stops = [
    settings.subscribe('editor.fontSize', (size, previous) => heard.push([size, previous])),
    settings.subscribe((changes: readonly Change[]) =>
      heard.push(changes.map((change) => [change.path, change.value, change.previous, change.source])),
    ),
  ];
  settings.set('editor.fontSize', 18);
  for (const stop of stops) stop();
  assert.deepEqual(new Set(heard), new Set([[18, 16], [['editor.fontSize', 18, 16, 'user']]]));
  settings.set({ count: 1, 'editor.wrap': false, lastSeen: new Date(0), deviceId: 'device' });
  settings.set(['zoomBySite', 'example.com'], 1.25);
  settings.update('recentFiles', (files) => ['notes.md', ...files]);
  settings.reset('editor.wrap');
  const { get } = settings;
  assert.deepEqual(
    [get('count'), get('editor.wrap'), get('recentFiles'), get('lastSeen'), get('proxy.host')],
    [1, true, ['notes.md'], new Date(0), undefined],
  );
  assert.throws(() => settings.set('editor.fontSize', 1), hasCode('invalid-value'));
  assert.throws(() => settings.set('telemetry', true), hasCode('locked'));
  assert.throws(() => settings.get('nothing' as never), hasCode('unknown-path'));
  assert.equal(new SettingsError('forbidden', 'No.', 'theme').path, 'theme');
  await settings.flush();
  const stored = read(settings.file);
  assert.deepEqual(
    [stored.$version, stored.editor, stored.zoomBySite, stored.unknown],
    ['2.0.0', { fontSize: 18 }, { 'example.com': 1.25 }, 1],
  );
  assert.equal(read('settings.schema.json').type, 'object');

  // Import and export.
  const format: Format = {
    parse: (text) => JSON.parse(text.slice(1)),
    stringify: (data) => `!${JSON.stringify(data)}`,
  };
  const exported = path.join(directory, 'exported.txt');
  await settings.exportTo(exported, { format });
  settings.set({ count: 2, 'editor.wrap': false });
  const trial: ImportReport = await settings.importFrom(exported, { format, mode: 'replace', dryRun: true });
  assert.deepEqual(
    [trial.applied.includes('count'), trial.removed, trial.warnings, get('count')],
    [true, ['editor.wrap'], [], 2],
  );
  const report = await settings.importFrom(write('import.json', { $version: '2.0.0', count: 3, telemetry: true }));
  assert.deepEqual([get('count'), report.skipped.map(({ code }) => code)], [3, ['locked']]);

  // The test double.
  const double = createTestSettings(definition, { 'editor.fontSize': 20 });
  await double.update('editor.fontSize', (size) => size + 1);
  assert.equal(double.get('editor.fontSize'), 21);
  assert.deepEqual(migrate(definition, { $version: '1.0.0', fontSize: 9 }), {
    $version: '2.0.0',
    editor: { fontSize: 9 },
  });

  // A window, and its page.
  await app.whenReady();
  const secretsOptions: SecretsOptions = {
    name: 'secrets',
    directory,
    logger,
    allowWeakEncryption: true,
    renderers: { names: ['token'] },
  };
  const secrets: Secrets = createSecrets(secretsOptions);
  const size: RememberWindowOptions = {
    width: 640,
    height: 480,
    minWidth: 200,
    minHeight: 200,
    maxWidth: 900,
    maxHeight: 700,
    directory,
    logger,
  };
  const placement: WindowPlacement = rememberWindow('main', size);
  const preload = path.join(app.getAppPath(), 'preload.cjs');
  const window = new BrowserWindow({
    ...placement.options,
    webPreferences: { preload, sandbox: true, contextIsolation: true, spellcheck: false },
  });
  placement.track(window);
  assert.deepEqual([placement.options.width, placement.options.minWidth], [640, 200]);
  await window.loadFile('index.html');
  assert.equal(
    await window.webContents.executeJavaScript('run().then(() => "passed", (error) => error.stack)'),
    'passed',
  );
  assert.deepEqual([get('theme'), get('count'), get('editor.fontSize')], ['light', 7, 30]);
  const forget: ForgetWindowsOptions = { name: 'main', directory, logger };
  forgetWindows(forget);

  assert.equal(await secrets.get('token'), 'from the page');
  await secrets.set('token', 'from main');
  assert.equal(fs.readFileSync(secrets.file, 'utf8').includes('from main'), false);
  await secrets.delete('token');
  assert.equal(await secrets.has('token'), false);
  await secrets.dispose();

  settings.reset();
  settings.dispose();
  assert.equal(get('count'), 0);
  assert.throws(() => settings.set('count', 1), hasCode('disposed'));
}
