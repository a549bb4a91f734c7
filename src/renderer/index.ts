export { SettingsError } from '../shared/errors.ts';
export type { PageSettings } from '../shared/types.ts';
export { bindInput } from './bindings/bind-input.ts';
export { connectSettings } from './connect.ts';
