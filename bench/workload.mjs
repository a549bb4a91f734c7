// The settings that every store is measured on: groups of 20 numbers, strings and switches, all of them in the file.
const GROUP_SIZE = 20;
const TYPES = ['number', 'string', 'boolean'];
const STORED = { number: 42, string: 'some stored text', boolean: true };
export const DEFAULTS = { number: 0, string: '', boolean: false };

/** The number that is read and written. */
export const PATH = 'group0.setting0';
/** The number that a second window answers with. */
export const REPLY = 'group0.setting3';

/** An object of `count` entries, which `entry` makes from their index. */
export const objectOf = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index)));

/** The groups of `size` settings. `setting` makes each from the name of its type, and `group` wraps a group's. */
export function groupsOf(size, setting, group = (settings) => settings) {
  const settings = () => objectOf(GROUP_SIZE, (index) => [`setting${index}`, setting(TYPES[index % TYPES.length])]);
  return objectOf(size / GROUP_SIZE, (index) => [`group${index}`, group(settings())]);
}

export const fileOf = (size) =>
  JSON.stringify({ $version: '0.0.0', ...groupsOf(size, (type) => STORED[type]) }, null, 2);

/** The types and defaults of zod-schema.mjs, for electron-store. */
export function jsonSchemaOf(size) {
  const setting = (type) => ({ type, default: DEFAULTS[type] });
  return groupsOf(size, setting, (properties) => ({ type: 'object', default: {}, properties }));
}
