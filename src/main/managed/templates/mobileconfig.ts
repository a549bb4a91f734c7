// A macOS configuration profile that locks each offered setting at its default, for an administrator to edit.
import { createHash } from 'node:crypto';
import type { Offer } from './offers.ts';
import { element, type XmlNode, xmlDocument } from './xml.ts';

const DOCTYPE =
  '<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">';

export function sampleProfile(offers: readonly Offer[], domain: string, appName: string): string {
  const payload = (type: string, identifier: string, content: XmlNode, more = {}): XmlNode => {
    const head = {
      PayloadType: type,
      PayloadVersion: 1,
      PayloadIdentifier: identifier,
      PayloadUUID: uuidOf(identifier),
      PayloadDisplayName: appName,
      ...more,
    };
    return element('dict', {}, [...entriesOf(head), ...entry('PayloadContent', content)]);
  };
  const dict = (key: string, value: XmlNode): XmlNode => element('dict', {}, entry(key, value));
  const forced = dict('Forced', element('array', {}, [dict('mcx_preference_settings', settingsOf(offers))]));
  const preferences = payload(
    'com.apple.ManagedClient.preferences',
    `${domain}.profile.settings`,
    dict(domain, forced),
  );
  const profile = payload('Configuration', `${domain}.profile`, element('array', {}, [preferences]), {
    PayloadScope: 'System',
  });
  return xmlDocument(element('plist', { version: '1.0' }, [profile]), DOCTYPE);
}

function settingsOf(offers: readonly Offer[]): XmlNode {
  const nodes = offers.flatMap((offer) => {
    const key = offer.keys.at(-1) as string;
    const note = (...lines: readonly string[]): XmlNode => ({ comment: [offer.title, ...lines].join('\n').trim() });
    if (offer.children) return [note(offer.description ?? ''), ...entry(key, settingsOf(offer.children))];
    const { defaultJson, help } = offer;
    // A property list has no null.
    const hasSample = defaultJson !== undefined && !holdsNull(defaultJson);
    if (!hasSample) return [note(...help, `To lock it, add the key "${key}" here.`)];
    return [note(...help), ...entry(key, nodeOf(defaultJson))];
  });
  return element('dict', {}, nodes);
}

function entry(key: string, value: XmlNode): XmlNode[] {
  return [element('key', {}, key), value];
}

function entriesOf(object: object): XmlNode[] {
  return Object.entries(object).flatMap(([key, value]) => entry(key, nodeOf(value)));
}

function nodeOf(json: unknown): XmlNode {
  if (typeof json === 'boolean') return element(String(json));
  if (typeof json === 'number') return element(Number.isSafeInteger(json) ? 'integer' : 'real', {}, String(json));
  if (typeof json === 'string') return element('string', {}, json);
  return Array.isArray(json) ? element('array', {}, json.map(nodeOf)) : element('dict', {}, entriesOf(json as object));
}

function holdsNull(json: unknown): boolean {
  return json === null || (typeof json === 'object' && Object.values(json).some(holdsNull));
}

/** The same for each build, so that the file changes only when the schema does. */
function uuidOf(name: string): string {
  const hex = createHash('sha256').update(name).digest('hex').toUpperCase();
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-A$4-$5');
}
