export { defineSettings } from './core/definition.ts';
export type { StoredValues } from './core/migrations/stored-values.ts';
export { type ErrorCode, type SettingPath, SettingsError } from './shared/errors.ts';
export type { Path } from './shared/path-list.ts';
export type { ValueAt } from './shared/path-types.ts';
export type { Change, Definition, Inspection, PluginSettings, Problem, Source, ValuesOf } from './shared/types.ts';
