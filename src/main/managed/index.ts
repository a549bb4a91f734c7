export type { ManagedSettings } from '../layers/admin-source.ts';
export { type ImportRegistryOptions, importRegistry } from './import-registry.ts';
export type { ManagedNames } from './names.ts';
export { managedSettings } from './places.ts';
export { type PolicyTemplates, type PolicyTemplatesOptions, policyTemplates } from './templates/policy-templates.ts';
