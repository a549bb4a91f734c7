export { SettingsError } from '../shared/errors.ts';
export * from './secrets/index.ts';
export * from './windows/index.ts';
