import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { app, BrowserWindow } from 'electron';
import {
  type Change,
  type ErrorCode,
  type Inspection,
  type PluginSettings,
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
import {
  type ImportRegistryOptions,
  importRegistry,
  type ManagedNames,
  type ManagedSettings,
  managedSettings,
  type PolicyTemplates,
  type PolicyTemplatesOptions,
  policyTemplates,
} from 'electron-settings-service/managed';
import { createTestSettings, migrate, type TestSettings } from 'electron-settings-service/testing';
import { until } from './checks';
import { clock, definition } from './settings';

const require = createRequire(import.meta.url);
const logger = { info() {}, warn() {}, error() {} };
const hasCode = (code: ErrorCode) => (error: unknown) =>
  error instanceof SettingsError && error instanceof MainError && error.code === code && error.userMessage.length > 0;

export async function run(directory: string): Promise<void> {
  const file = path.join(directory, 'settings.json');
  fs.writeFileSync(file, '{\n  // Kept.\n  "fontSize": 16,\n  "password": "hunter2"\n}\n');
  const names: ManagedNames = {
    windows: 'Acme\\ReleaseTest',
    mac: 'com.acme.release-test',
    linux: 'acme-release-test',
  };
  const managed: ManagedSettings = managedSettings(names);
  const options: SettingsOptions = {
    directory: portableDirectory() ?? directory,
    logger,
    managed,
    overrides: overridesFrom({ argv: ['--setting', 'theme=dark'] }),
    renderers: { origins: ['app://bundle'] },
  };
  const settings: Settings<typeof definition> = createSettings(definition, options);
  const inspection: Inspection<string> = settings.inspect('theme');
  const source: Source = inspection.source;
  const problems: readonly Problem[] = settings.problems;
  assert.deepEqual(
    [settings.get('editor.fontSize'), source, problems.map(({ code }) => code)],
    [16, 'override', ['unknown-key']],
  );

  // List items, merged records, catch-all keys and restarts.
  settings.set('servers', [{ name: 'a', port: 22, tags: [] }]);
  settings.set(['servers', 0, 'name'], 'b');
  settings.update('servers.0.port', (port) => port + 1);
  settings.set({ 'size.0': 2, 'flags.beta': true, 'hotkeys.open': 'Ctrl+O', gpu: false });
  assert.deepEqual(settings.get('servers.0'), { name: 'b', port: 23, tags: [] });
  assert.deepEqual([settings.get('size'), settings.get('hotkeys')], [[2, 'px'], { save: 'Ctrl+S', open: 'Ctrl+O' }]);
  assert.deepEqual(
    [settings.has('flags.beta'), settings.has('servers.1'), settings.awaitingRestart],
    [true, false, ['gpu']],
  );
  assert.throws(() => settings.update('servers.1.port', (port) => port), hasCode('unknown-path'));
  assert.equal(new SettingsError('list-changed', 'No.', 'servers', 'Try again.').userMessage, 'Try again.');

  // A plugin.
  const plugin: PluginSettings<typeof clock> = settings.extend('plugins.clock', clock);
  const changes: Change[] = [];
  plugin.subscribe((heard) => changes.push(...heard));
  plugin.set('token', 'tick');
  assert.deepEqual(
    changes.map((change) => change.path),
    ['token'],
  );

  // Import, export and encryption.
  const format: Format = { parse: JSON.parse, stringify: JSON.stringify };
  const exported = path.join(directory, 'exported.json');
  await settings.exportTo(exported, { format });
  const encryption = {
    name: 'encrypted',
    directory,
    logger,
    renderers: false,
    encryptionKey: 'key',
    encryptionAlgorithm: 'aes-256-gcm',
  } as const;
  const encrypted = createSettings(definition, encryption);
  const report: ImportReport = await encrypted.importFrom(exported, { format, mode: 'merge' });
  assert.ok(report.applied.includes('servers'));
  encrypted.dispose();
  assert.equal(fs.readFileSync(encrypted.file, 'latin1').includes('servers'), false);
  const reopened = createSettings(definition, encryption);
  assert.equal(reopened.get('servers.0.port'), 23);
  reopened.dispose();

  // For administrators.
  const templateOptions: PolicyTemplatesOptions<typeof definition> = {
    ...names,
    name: 'Notes',
    settings: ['theme', ['editor', 'wrap']],
  };
  const templates: PolicyTemplates = policyTemplates(definition, templateOptions);
  assert.ok(
    templates.admx?.includes('theme') &&
      templates.adml?.includes('Notes') &&
      templates.mobileconfig?.includes('com.acme.release-test'),
  );
  const registryOptions: ImportRegistryOptions = { mode: 'merge', dryRun: true };
  await assert.rejects(importRegistry(settings, 'not a key', registryOptions), hasCode('invalid-option'));

  // The test double.
  const double: TestSettings<typeof definition> = createTestSettings(definition, { 'flags.beta': false });
  assert.deepEqual(
    [double.get('flags.beta'), double.extend('plugins.clock', clock, { format: '24h' }).get('format')],
    [false, '24h'],
  );
  assert.deepEqual(migrate(definition, { fontSize: 9 }), { $version: '2.0.0', editor: { fontSize: 9 } });

  // The CommonJS build.
  const commonJs = require('electron-settings-service/testing').createTestSettings(definition);
  await assert.rejects(commonJs.set('count', 0.5), hasCode('invalid-value'));
  assert.ok(fs.existsSync(require.resolve('electron-settings-service/preload.cjs')));

  // A worker.
  const stopServing = settings.serve(new Worker(path.join(app.getAppPath(), 'worker.js')));
  await until(() => settings.get('font') === 'invalid-value at 16');
  stopServing();

  // Secrets.
  await app.whenReady();
  const secretsOptions: SecretsOptions = {
    directory,
    logger,
    allowWeakEncryption: true,
    renderers: { names: ['password'], origins: ['app://bundle'] },
  };
  const secrets: Secrets = createSecrets(secretsOptions);
  await secrets.moveFrom(settings, 'password', 'password');
  const text = fs.readFileSync(file, 'utf8');
  assert.deepEqual(
    [await secrets.get('password'), text.includes('hunter2'), text.includes('// Kept.')],
    ['hunter2', false, true],
  );

  // A window, and its page.
  const size: RememberWindowOptions = {
    width: 640,
    height: 480,
    directory,
    logger,
    adopt: { x: 10, y: 10, width: 700, height: 500, maximized: null },
  };
  const placement: WindowPlacement = rememberWindow('main', size);
  assert.equal(placement.options.width, 700);
  const preload = path.join(app.getAppPath(), 'preload.cjs');
  const window = new BrowserWindow({
    ...placement.options,
    webPreferences: { preload, sandbox: true, contextIsolation: true, spellcheck: false },
  });
  placement.track(window);
  await window.loadFile('index.html');
  assert.equal(
    await window.webContents.executeJavaScript('run().then(() => "passed", (error) => error.stack)'),
    'passed',
  );
  assert.deepEqual([plugin.get('format'), settings.get('count'), settings.get('servers.0.name')], ['24h', 5, 'typed']);
  const forget: ForgetWindowsOptions = { directory };
  forgetWindows(forget);

  await secrets.dispose();
  plugin.dispose();
  settings.dispose();
}
