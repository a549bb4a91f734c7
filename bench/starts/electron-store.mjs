import Store from 'electron-store-12';

export { jsonSchemaOf as schemaOf } from '../workload.mjs';
export const open = (schema) => new Store({ name: 'settings', schema });
