import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';

export { schemaOf } from '../zod-schema.mjs';
export const open = (schema) => createSettings(defineSettings({ schema }));
