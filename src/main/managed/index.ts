export type { ManagedSettings } from '../layers/provider.ts';
export { type ImportRegistryOptions, importRegistry } from './import-registry.ts';
export { managedSettings } from './managed-settings.ts';
export type { ManagedNames } from './names.ts';
export { type PolicyTemplates, type PolicyTemplatesOptions, policyTemplates } from './templates/policy-templates.ts';
