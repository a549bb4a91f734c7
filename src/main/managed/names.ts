import { SettingsError } from '../../shared/errors.ts';

/** What the app is called on each system. One that is left out is not managed. */
export interface ManagedNames {
  /** The key below `Software\Policies`, such as `'Acme\\Notes'`. */
  windows?: string | undefined;
  /** The preference domain, usually the bundle identifier, such as `'com.acme.notes'`. */
  mac?: string | undefined;
  /** The folder in `/etc`, such as `'acme-notes'`. */
  linux?: string | undefined;
}

export const SYSTEMS = ['windows', 'mac', 'linux'] as const;
/** The subkey of a policy key that holds defaults. */
export const RECOMMENDED = 'Recommended';

/** A whole path, given by mistake, would name a key or file that no administrator fills, and nothing would say so. */
const FORMS = {
  windows: [
    /^(?!(HKEY_\w+|HKLM|HKCU|Software|Policies):?\\)[^\\/\p{Cc}]{1,255}(\\[^\\/\p{Cc}]{1,255})*$/iu,
    "the key below Software\\Policies, such as 'Acme\\\\Notes'",
  ],
  mac: [/^(?!\.|.*\.plist$)[^\\/\p{Cc}]+$/u, "a preference domain, such as 'com.acme.notes'"],
  linux: [/^(?!(.*\/)?\.\.?(\/|$))[^\\/\p{Cc}]+(\/[^\\/\p{Cc}]+)*$/u, "a folder in /etc, such as 'acme-notes'"],
} as const;

/** Checks every system's name on every system, so that a mistake shows on the developer's own machine. */
export function assertNames(names: ManagedNames): void {
  for (const system of SYSTEMS) {
    const [name, [form, wanted]] = [names[system], FORMS[system]];
    if (name === undefined || (typeof name === 'string' && form.test(name))) continue;
    throw new SettingsError('invalid-option', `\`${system}\` must be ${wanted}.`);
  }
}

export function policyKeyOf(windows: string): string {
  return `Software\\Policies\\${windows}`;
}
