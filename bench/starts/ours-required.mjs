import { createRequire } from 'node:module';
import { DEFAULTS, groupsOf } from '../workload.mjs';

const require = createRequire(import.meta.url);
const { defineSettings } = require('electron-settings-service');
const { createSettings } = require('electron-settings-service/main');
const z = require('zod');

export const schemaOf = (size) => z.object(groupsOf(size, (type) => z[type]().default(DEFAULTS[type]), z.object));
export const open = (schema) => createSettings(defineSettings({ schema }));
