// A provider is a file, a Registry key or a property list that settings are read from, and never written to.
import type { TextFacts } from '../../core/data/text-findings.ts';
import type { Finding } from '../../core/problems.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import { defineInternals } from '../../shared/internals.ts';
import type { PlainObject } from '../../shared/values.ts';

export interface Provider {
  /** Its path, as problems give it. */
  readonly name: string;
  /** What it holds now. `root` has the plugins that are loaded, for a provider whose values need a schema to be typed. */
  read(root: GroupField): ProvidedData;
}

export interface ProvidedData {
  readonly data: PlainObject;
  /** The text that the data was parsed from, if any. */
  readonly text?: TextFacts;
  /** What is wrong with the provider itself. */
  readonly findings: readonly Finding[];
  /** Rewords or drops what was found in reading the data. */
  review?(findings: readonly Finding[]): Finding[];
}

export interface WatchedProvider extends Provider {
  close(): void;
}

/** The path of a file, or a function that opens any other provider. */
export type ProviderAddress = string | ((onChange: () => void) => WatchedProvider);

/** An administrator's providers by layer, each list lowest first. */
export type AdminProviders = Readonly<Record<'system' | 'policy', readonly ProviderAddress[]>>;

/** The result of `managedSettings`. */
export interface ManagedSettings {
  /** For the compiler only: absent at run time. Its name is part of a released type. */
  readonly '~places': unknown;
}

export const managedProviders = defineInternals<AdminProviders>('managed-providers');

/** How `importRegistry` hands its provider to `importFrom`. */
export const importedProvider = defineInternals<Provider>('imported-provider');
