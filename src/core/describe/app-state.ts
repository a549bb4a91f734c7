// What a description takes from the running app: the machine's lists, and the results of the functions in `.meta()`.
import type { AppFunction } from './app-function.ts';
import type { ListSource, Offer } from './lists.ts';

/** Each gives undefined for what cannot be had. */
export interface AppState {
  list(source: ListSource): readonly Offer[] | undefined;
  result(of: AppFunction): { readonly value: unknown } | undefined;
}
