import { compiledOf } from '../../../core/definition.ts';
import { assertKnownOptions } from '../../../core/options.ts';
import { SettingsError } from '../../../shared/errors.ts';
import type { DottedPath } from '../../../shared/path-list.ts';
import type { Definition, ValuesOf } from '../../../shared/types.ts';
import { assertNames, type ManagedNames, SYSTEMS } from '../names.ts';
import { groupPolicyTemplate } from './admx.ts';
import { sampleProfile } from './mobileconfig.ts';
import { offersOf } from './offers.ts';

export interface PolicyTemplatesOptions<D extends Definition = Definition> extends ManagedNames {
  /** The app's name as administrators see it. The default is made from `windows` or `mac`. */
  name?: string | undefined;
  /** The settings and groups to offer. The default is all. */
  settings?: readonly (DottedPath<ValuesOf<D>> | readonly string[])[] | undefined;
}

type TextFor<Name> = Name extends string ? string : undefined;

/** The text of each file, to be saved as UTF-8. A system that was not named has none. */
export interface PolicyTemplates<Names extends ManagedNames = ManagedNames> {
  readonly admx: TextFor<Names['windows']>;
  readonly adml: TextFor<Names['windows']>;
  readonly mobileconfig: TextFor<Names['mac']>;
}

/** What administrators import into Group Policy, Intune or Jamf. Needs no Electron, and no peer. */
export function policyTemplates<D extends Definition, const Options extends PolicyTemplatesOptions<D>>(
  definition: D,
  options: Options,
): PolicyTemplates<Options> {
  const { root } = compiledOf(definition);
  assertKnownOptions('policyTemplates()', options, [...SYSTEMS, 'name', 'settings']);
  assertNames(options);
  const { windows, mac, settings, name = windows?.replaceAll('\\', ' ') ?? mac } = options;
  if (!windows && !mac) throw badOption('policyTemplates() needs `windows`, `mac` or both.');
  if (typeof name !== 'string' || !name.trim()) throw badOption("`name` must be the app's name.");
  if (settings !== undefined && !Array.isArray(settings)) throw badOption('`settings` must be a list of paths.');
  const offers = offersOf(root, settings);
  if (offers.length === 0) throw badOption('There is no setting to offer. Name some in `settings`.');
  return {
    ...(windows ? groupPolicyTemplate(offers, windows, name) : { admx: undefined, adml: undefined }),
    mobileconfig: mac ? sampleProfile(offers, mac, name) : undefined,
  } as PolicyTemplates<Options>;
}

function badOption(message: string): SettingsError {
  return new SettingsError('invalid-option', message);
}
