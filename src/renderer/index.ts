export { SettingsError } from '../shared/errors.ts';
export type { PageSettings } from '../shared/types.ts';
export { connectSettings } from './connect.ts';
