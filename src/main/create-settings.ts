import { createDescriber } from '../core/describe/describer.ts';
import { assertKnownOptions } from '../core/options.ts';
import { createSettingsHost } from '../core/pages/settings-host.ts';
import type { Logger } from '../core/problems.ts';
import { SettingsError } from '../shared/errors.ts';
import { extendHandle, withPathTypes } from '../shared/handle.ts';
import type { Port } from '../shared/side-channels.ts';
import type { Definition, Extensible, SettingsApi, Unsubscribe, ValuesOf } from '../shared/types.ts';
import { electron } from './electron.ts';
import { admissionFor, type RendererOptions } from './ipc/admission.ts';
import { dialogQuestions } from './ipc/file-dialog.ts';
import { MACHINE_LISTS } from './ipc/machine-lists.ts';
import { servePort } from './ipc/ports.ts';
import { assertNameFree, serve } from './ipc/server.ts';
import { chooseLogger } from './logger.ts';
import { type FileCalls, openService, type ServiceCalls, type ServiceOptions } from './service.ts';
import { resolveFile, warnIfUserDataMoves } from './storage/location.ts';

export interface SettingsOptions extends ServiceOptions {
  /** Names the file, `<name>.json`, and the store for pages. The default is "settings". */
  name?: string | undefined;
  /** The file's extension, which may be empty. The default is "json". See `format`. */
  fileExtension?: string | undefined;
  /** The default is the app's `userData`. */
  directory?: string | undefined;
  /** The default is electron-log, with the scope "settings". */
  logger?: Logger | undefined;
  /** `false` serves no page. The default is to serve the app's own top-level pages. */
  renderers?: false | RendererOptions | undefined;
}

/** The settings as main has them. */
export interface Settings<D extends Definition>
  extends SettingsApi<ValuesOf<D>, ValuesOf<D>, void>,
    FileCalls,
    Extensible {
  /** Opens the file in the user's editor, making it first if there is none. */
  openInEditor(): Promise<void>;
  /** Deletes the file with all its backups and records, for "Delete all my data". Every setting loses the user's value. */
  erase(): Promise<void>;
  /** Makes open forms run the functions in the schema's `.meta()` again, after what they read has changed. */
  refreshForms(): void;
  /** Serves a utility process or worker thread as a page, until the returned function is called or the port closes. */
  serve(port: Port): Unsubscribe;
}

const OPTIONS = [
  'name',
  'directory',
  'logger',
  'renderers',
  'systemFile',
  'overrides',
  'policyFile',
  'managed',
  'jsonSchema',
  'format',
  'fileExtension',
  'initial',
  'encryptionKey',
  'encryptionAlgorithm',
];

/** Opens the settings and serves them to the app's pages. Works before `ready`. */
export function createSettings<D extends Definition>(definition: D, options: SettingsOptions = {}): Settings<D> {
  assertKnownOptions('createSettings()', options, OPTIONS);
  const { name = 'settings', renderers = {} } = options;
  const logger = chooseLogger(options.logger);
  const admission = renderers && admissionFor(renderers, logger);
  const file = resolveFile(options.directory, name, options.fileExtension);
  if (renderers) assertNameFree('settings', name);
  const { settings, model, problems, userLayer } = openService(definition, file, logger, {
    ...options,
    appVersion: electron.app.getVersion(),
  });

  warnIfUserDataMoves('createSettings()', file, options.directory, logger);

  const describer = createDescriber(model, logger, MACHINE_LISTS);
  const open = createSettingsHost(model, problems, { ...dialogQuestions(model), flush: settings.flush }, describer);
  const stopServing = admission && serve('settings', name, open, admission);
  const ports = new Set<Unsubscribe>();

  const calls: ServiceCalls & Pick<Settings<D>, 'openInEditor' | 'refreshForms' | 'serve'> = extendHandle(settings, {
    async openInEditor(): Promise<void> {
      if (!userLayer.dataFile.exists) userLayer.createFile();
      // A broken file cannot be saved, and is just what the user needs to open.
      await userLayer.flush().catch((error: unknown) => userLayer.dataFile.exists || Promise.reject(error));
      const failure = await electron.shell.openPath(userLayer.file);
      if (failure)
        throw new SettingsError('file-unreadable', `No editor opened ${userLayer.file}: ${failure}. Open it by hand.`);
    },
    refreshForms: describer.refresh,
    serve(port: Port): Unsubscribe {
      model.assertOpen();
      const stop: Unsubscribe = servePort(port, open, () => ports.delete(stop));
      ports.add(stop);
      return stop;
    },
    dispose(): void {
      // Pages first, since closing one takes in the writes that it had yet to send again.
      for (const stop of ports) stop();
      if (stopServing) stopServing();
      settings.dispose();
    },
  });
  return withPathTypes<Settings<D>>(calls);
}
