export { SettingsError } from '../shared/errors.ts';
export type { PageSettings } from '../shared/types.ts';
export { bindInput } from './bindings/bind-input.ts';
export { connectSettings } from './connect.ts';
export { type ConditionStatus, watchConditions } from './forms/conditions.ts';
export { createDraft, type SettingsDraft } from './forms/create-draft.ts';
export { type DescribedSection, type DescribedSetting, describeSetting } from './forms/describe-setting.ts';
