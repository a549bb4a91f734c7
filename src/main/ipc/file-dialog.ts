import path from 'node:path';
import type { OpenDialogOptions } from 'electron';
import { controlFor, dialogsIn } from '../../core/describe/describe-control.ts';
import type { Model } from '../../core/model/model.ts';
import { assertWritable, locate } from '../../core/model/permissions.ts';
import type { Questions } from '../../core/pages/host.ts';
import type { TypedControl } from '../../shared/description.ts';
import { errorAt } from '../../shared/paths.ts';
import { electron } from '../electron.ts';

/** The system's dialog, for a setting that a page may write and that holds a file or folder. */
export function dialogQuestions(model: Model): Questions {
  let isOpen = false;
  return {
    /** `index` counts among the setting's dialogs, so that the page chooses nothing about the dialog. */
    async browse(keys, index) {
      const [node] = locate(model, keys ?? null, 'page');
      const { field } = node;
      const controls = field.children ? [] : dialogsIn(controlFor(field.schema, field.defaultValue));
      const control = typeof index === 'number' ? controls[index] : undefined;
      if (!control)
        throw errorAt('forbidden', node.keys, "has no dialog. Give it .meta({ control: 'file' }) or 'folder'.");
      assertWritable(node, [], 'page');
      if (isOpen) return undefined;
      isOpen = true;
      try {
        const options = optionsFor(control, node.value);
        const parent = electron.BrowserWindow.getFocusedWindow();
        const { dialog } = electron;
        const { filePaths } = await (parent ? dialog.showOpenDialog(parent, options) : dialog.showOpenDialog(options));
        return filePaths[0];
      } finally {
        isOpen = false;
      }
    },
  };
}

function optionsFor({ kind, extensions }: TypedControl, value: unknown): OpenDialogOptions {
  // A page wrote the value, and Windows would sign in to a network path that it names.
  const isLocal = typeof value === 'string' && path.isAbsolute(value) && !/^[\\/]{2}/.test(value);
  return {
    properties: kind === 'file' ? ['openFile'] : ['openDirectory', 'createDirectory'],
    ...(isLocal && { defaultPath: value }),
    ...(extensions && { filters: [{ name: extensions.join(', '), extensions: [...extensions] }] }),
  };
}
