// The ES entry point. The CommonJS one is ./store.ts itself, so that `require` gives the class.
import Store from './store.ts';

export type Options<T extends object> = Store.Options<T>;
export type { StoreDefinition as PageDefinition, StoreSchema as Schema } from './types.ts';
export default Store;
