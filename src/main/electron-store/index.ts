export { default } from './store.ts';
export type { StoreDefinition as PageDefinition, StoreOptions as Options, StoreSchema as Schema } from './types.ts';
