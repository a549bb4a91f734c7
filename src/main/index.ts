export { SettingsError } from '../shared/errors.ts';
export { createSettings, type Settings, type SettingsOptions } from './create-settings.ts';
export type { ImportReport } from './exchange/import.ts';
export type { Format } from './formats/custom.ts';
export { overridesFrom } from './layers/overrides.ts';
export { createSecrets, type Secrets, type SecretsOptions } from './secrets/create-secrets.ts';
export { portableDirectory } from './storage/location.ts';
export {
  type ForgetWindowsOptions,
  forgetWindows,
  type RememberWindowOptions,
  rememberWindow,
  type WindowPlacement,
} from './windows/remember-window.ts';
