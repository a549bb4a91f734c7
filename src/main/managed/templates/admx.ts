// A Group Policy template: the ADMX says what is written where, and its ADML holds the words and the form.
import { errorAt, type Keys } from '../../../shared/paths.ts';
import { policyKeyOf, RECOMMENDED } from '../names.ts';
import { inputFor } from './admx-inputs.ts';
import type { Offer, OfferedSetting } from './offers.ts';
import { element, type XmlNode, xmlDocument } from './xml.ts';

const HEAD = {
  xmlns: 'http://schemas.microsoft.com/GroupPolicy/2006/07/PolicyDefinitions',
  revision: '1.0',
  schemaVersion: '1.0',
};

export function groupPolicyTemplate(
  offers: readonly Offer[],
  windows: string,
  appName: string,
): { admx: string; adml: string } {
  assertFitRegistry(offers);
  const strings = new Map<string, string>();
  const presentations = new Map<string, XmlNode>();
  const categories: XmlNode[] = [];
  const policies: XmlNode[] = [];

  function text(id: string, words: string): string {
    strings.set(id, words);
    return `$(string.${id})`;
  }

  /** `level` starts the names of the policies, and `parent` is their category's. */
  function add(children: readonly Offer[], level: string, key: string, parent: string): void {
    for (const offer of children) {
      const id = idOf(offer.keys);
      const name = `${level}_${id}`;
      const help = offer.children ? offer.description : offer.help.join('\n\n');
      const words = {
        name,
        displayName: text(`Title_${id}`, offer.title),
        explainText: help ? text(`Help_${id}`, help) : undefined,
      };
      const parentCategory = element('parentCategory', { ref: parent });
      if (offer.children) {
        categories.push(element('category', words, [parentCategory]));
        add(offer.children, level, `${key}\\${offer.keys.at(-1)}`, name);
        continue;
      }
      const { attributes, content } = bodyOf(offer, key, id);
      const supportedOn = element('supportedOn', { ref: 'Supported' });
      policies.push(
        element('policy', { ...words, class: 'Both', key, ...attributes }, [parentCategory, supportedOn, ...content]),
      );
    }
  }

  function bodyOf(offer: OfferedSetting, key: string, id: string): { attributes: object; content: XmlNode[] } {
    if (offer.control.kind === 'switch') {
      const state = (name: string, value: number): XmlNode => element(name, {}, [element('decimal', { value })]);
      return {
        attributes: { valueName: offer.keys.at(-1) },
        content: [state('enabledValue', 1), state('disabledValue', 0)],
      };
    }
    const { stores, shows } = inputFor(offer, key, `Value_${id}`, (index, label) =>
      text(`Choice${index}_${id}`, label),
    );
    presentations.set(id, element('presentation', { id }, [shows]));
    return { attributes: { presentation: `$(presentation.${id})` }, content: [element('elements', {}, [stores])] };
  }

  for (const [level, key, title] of [
    ['Locked', policyKeyOf(windows), appName],
    [RECOMMENDED, `${policyKeyOf(windows)}\\${RECOMMENDED}`, `${appName} (defaults that users can change)`],
  ] as const) {
    categories.push(element('category', { name: level, displayName: text(level, title) }));
    add(offers, level, key, level);
  }

  // It names no other template, so that Intune takes it by itself.
  const namespace = ['Policies', ...windows.split('\\').map((key) => idOf([key]))].join('.');
  const supported = element('definition', { name: 'Supported', displayName: text('Supported', appName) });
  const admx = element('policyDefinitions', HEAD, [
    element('policyNamespaces', {}, [element('target', { prefix: 'app', namespace })]),
    element('resources', { minRequiredRevision: HEAD.revision }),
    element('supportedOn', {}, [element('definitions', {}, [supported])]),
    element('categories', {}, categories),
    element('policies', {}, policies),
  ]);
  const adml = element('policyDefinitionResources', HEAD, [
    element('displayName', {}, appName),
    element('description', {}, `Policies for ${appName}`),
    element('resources', {}, [
      element(
        'stringTable',
        {},
        [...strings].map(([id, words]) => element('string', { id }, words)),
      ),
      ...(presentations.size > 0 ? [element('presentationTable', {}, [...presentations.values()])] : []),
    ]),
  ]);
  return { admx: xmlDocument(admx), adml: xmlDocument(adml) };
}

/** Only letters, digits and `_` may be in a name. It depends on the path alone, since Intune stores it. */
function idOf(keys: Keys): string {
  return keys.map((key) => key.replace(/[^a-z\d]/gi, (other) => `__${other.charCodeAt(0).toString(16)}_`)).join('_');
}

function assertFitRegistry(offers: readonly Offer[]): void {
  const seen = new Set<string>();
  for (const offer of offers) {
    const name = (offer.keys.at(-1) as string).toLowerCase();
    const isSubkey = offer.children !== undefined || 'value' in offer.control;
    const isTaken = seen.has(name) || (isSubkey && offer.keys.length === 1 && name === RECOMMENDED.toLowerCase());
    if (isTaken || /^\*\*|[\\\p{Cc}]/u.test(name)) {
      const fault = isTaken ? 'has a name that is taken in the Registry' : 'has a name that the Registry cannot hold';
      throw errorAt('invalid-option', offer.keys, `${fault}. Rename it, or leave it out of \`settings\`.`);
    }
    seen.add(name);
    if (offer.children) assertFitRegistry(offer.children);
  }
}
