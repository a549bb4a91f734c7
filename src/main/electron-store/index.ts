export { default } from './store.ts';
export type { StoreOptions as Options, StoreSchema as Schema } from './types.ts';
