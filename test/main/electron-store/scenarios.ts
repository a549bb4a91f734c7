// Random lives of an app, for the differential test: its options, its releases, and the calls that each release makes.
// What a generator leaves out for a version is a difference that docs/reference/electron-store.md lists.
import fc from 'fast-check';
import YAML from 'yaml';

const some = (...items) => fc.constantFrom(...items);
const optional = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const subsetOf = (object) => fc.subarray(Object.entries(object)).map(Object.fromEntries);

const scalar = some(0, 1, 7, 200, -1.5, '', '7', 'dark', 'true', 'é🦄', 'https://example.com', true, false, null);
const list = fc.array(scalar, { maxLength: 3 });
const object = optional({ width: scalar, theme: scalar, deep: optional({ on: scalar }) });

const PLAIN_KEYS = ['volume', 'Volume', 'theme', 'site', 'window', 'window.width', 'window.deep.on', 'free', 'free.a'];
const ODD_KEYS = ['', 'a.', 'a\\.b', 'sites.example\\.com', 'a b', '$version', 'window.__internal__'];
const FORBIDDEN_KEYS = ['__proto__.polluted', 'free.constructor', 'prototype'];

const SCHEMA = {
  volume: { type: 'number', minimum: 0, maximum: 100, default: 50 },
  theme: { enum: ['dark', 'light'], default: 'light' },
  site: { type: 'string', format: 'uri' },
  recent: { type: 'array', maxItems: 3, default: [] },
  window: {
    type: 'object',
    default: {},
    properties: {
      width: { type: 'number', default: 800 },
      deep: { type: 'object', properties: { on: { default: 1 } } },
    },
  },
};
const DEFAULTS = { volume: 5, theme: 'dark', recent: ['a'], window: { width: 640 }, free: { a: 1 }, extra: false };

const VERSIONS = ['0.9.0', '1.0.0', '1.2.0', '2.0.0-beta.1', '2.0.0', '2.5.0', '3.1.0'];
const RANGES = ['>=1.0.0', '>=2.0.0', '<2.0.0', '^2.1.0', '1.x || 3.x'];

const FORMATS = [
  { serialize: (value) => JSON.stringify(value), deserialize: (text) => JSON.parse(text) },
  { fileExtension: 'yaml', serialize: (value) => YAML.stringify(value), deserialize: (text) => YAML.parse(text) },
];

function callsOf({ key, value, deletable = key, resettable = key, more = [] }) {
  const entries = fc.array(fc.tuple(key, value), { maxLength: 3 }).map(Object.fromEntries);
  return fc.oneof(
    { weight: 5, arbitrary: fc.tuple(some('set'), key, value) },
    fc.tuple(some('get', 'has', 'getAndChange', 'onDidChange'), key),
    fc.tuple(some('get'), key, value),
    fc.tuple(some('setAndChange'), key, object),
    fc.tuple(some('delete'), deletable),
    fc.tuple(some('reset'), resettable, resettable),
    fc.tuple(some('size', 'store', 'iterate', 'onDidAnyChange', 'unsubscribe')),
    ...more.map((make) => make({ key, value, entries })),
  );
}

const batch = ({ entries }) => fc.tuple(some('set'), entries);
const append = ({ key, value }) => fc.tuple(some('appendToArray'), fc.oneof(some('recent'), key), value);
const replace = () => fc.oneof(fc.tuple(some('clear')), fc.tuple(some('assign'), optional({ volume: scalar, object })));
const misuse = () =>
  some(
    ['set', 'theme', undefined],
    ['set', 'theme', () => {}],
    ['set', { theme: 'dark', free: Symbol.iterator }],
    ['set', 7, 1],
    ['set', '__internal__.migrations.version', '9.0.0'],
    ['onDidChange', 7],
  );

function migrationsOf(keys, call) {
  const step = record({ calls: fc.array(call, { maxLength: 2 }), failsIn: fc.option(some(...VERSIONS), { freq: 2 }) });
  return fc.uniqueArray(fc.tuple(some(...keys), step), { maxLength: 5, selector: ([key]) => key });
}

function scenarioOf({ options, file, migrations, call, versions }) {
  const release = (version) =>
    record({ version: some(version), calls: fc.array(fc.tuple(some(0, 0, 1), call), { maxLength: 12, size: 'max' }) });
  return record({ options, file, migrations, releases: versions.chain((all) => fc.tuple(...all.map(release))) });
}

const anyVersions = fc.array(some(...VERSIONS), { minLength: 1, maxLength: 4 });
const risingVersions = fc.subarray(VERSIONS, { minLength: 1, maxLength: 4 });
const storedData = optional({ volume: some(1, 99), theme: some('dark'), recent: list, free: object, other: scalar });
const rarely = (arbitrary) => fc.oneof({ weight: 6, arbitrary: some({}) }, arbitrary);
const merged = (...parts) => fc.tuple(...parts).map((all) => Object.fromEntries(all.flatMap(Object.entries)));

/** Everything that version 12 offers. */
export function scenariosFor12() {
  const indexed = ['recent', 'recent.0', 'recent[1]', 'recent.4', 'recent.x', 'new.2.a', 'new[0][1]', 'a[x', 'a\\b'];
  const key = some(
    ...PLAIN_KEYS,
    ...PLAIN_KEYS,
    ...ODD_KEYS,
    ...FORBIDDEN_KEYS,
    ...indexed,
    'toString',
    '__internal__',
  );
  const value = fc.oneof(scalar, scalar, list, object, some({ gone: undefined }, [undefined]));
  const call = callsOf({ key, value, more: [batch, append, replace, misuse] });
  const encryption = record({
    encryptionKey: some('key', Buffer.from('bytes')),
    encryptionAlgorithm: some('aes-256-cbc', 'aes-256-gcm', 'aes-256-ctr'),
  });
  const options = merged(
    optional({
      defaults: subsetOf({ ...DEFAULTS, 'window.deep.on': true, 'free.b': [1] }),
      schema: subsetOf(SCHEMA),
      clearInvalidConfig: fc.boolean(),
      name: some('config', 'sub/other'),
      configFileMode: some(0o600, 0o640),
    }),
    rarely(some({ accessPropertiesByDotNotation: false })),
    rarely(
      record({ rootSchema: some({ additionalProperties: false }, { maxProperties: 9 }, { required: ['volume'] }) }),
    ),
    rarely(record({ ajvOptions: some({ useDefaults: false }, { coerceTypes: true }, { removeAdditional: true }) })),
    rarely(some(...FORMATS, { fileExtension: '' })),
    rarely(fc.oneof(some({}), encryption)),
  );
  return scenarioOf({
    options,
    file: fc.option(merged(storedData, rarely(some({ volume: 'loud' }))), { freq: 2 }),
    migrations: fc.option(migrationsOf([...VERSIONS, ...RANGES], call), { freq: 2 }),
    call,
    versions: anyVersions,
  });
}

/** Everything that version 8 offers, for `compatibility: 8`. */
export function scenariosFor8() {
  const literal = ['recent', 'new.2.a', 'a[x', 'a[0]', 'files.C:\\notes'];
  const key = some(...PLAIN_KEYS, ...PLAIN_KEYS, ...ODD_KEYS, ...literal);
  const value = fc.oneof(scalar, scalar, object);
  const common = { key, value, resettable: some(...Object.keys(DEFAULTS)) };
  const items = () =>
    fc.oneof(fc.tuple(some('set', 'get'), some('items.0', 'items.3'), scalar), some(['delete', 'items.0']));
  const options = merged(
    optional({
      defaults: subsetOf({ ...DEFAULTS, items: [1, 2] }),
      schema: subsetOf({ ...SCHEMA, recent: {}, window: {} }),
    }),
    rarely(some({ accessPropertiesByDotNotation: false })),
    rarely(some(...FORMATS, { encryptionKey: 'key' })),
  );
  const file = fc.option(optional({ volume: some(1, 99), free: object, other: scalar }), { freq: 2 });
  const migrationCall = callsOf({ ...common, key: some('free', 'free.a', 'other'), resettable: some('free') });
  return fc.oneof(
    scenarioOf({
      options,
      file,
      migrations: some(null),
      call: callsOf({ ...common, more: [batch, items, replace, misuse] }),
      versions: anyVersions,
    }),
    scenarioOf({
      options,
      file,
      migrations: migrationsOf([...VERSIONS, '>=1.0.0', '>=2.0.0', '^2.1.0'], migrationCall),
      call: callsOf({ ...common, more: [batch] }),
      // After a prerelease, version 8 runs a range a second time.
      versions: risingVersions.filter((versions) => !versions.includes('2.0.0-beta.1')),
    }),
  );
}

/** Code for version 8 that uses nothing in which 12 contradicts it, and so needs no option. */
export function scenariosForBoth() {
  const key = some(...PLAIN_KEYS, ...ODD_KEYS);
  const calls = { key, value: fc.oneof(scalar, object), resettable: some(...Object.keys(DEFAULTS)) };
  const deletable = some('site', 'free', 'free.a', 'window.width', 'a\\.b');
  const { free: _free, ...defaults } = DEFAULTS;
  const migrationCall = callsOf({ ...calls, key: some('free', 'free.a'), deletable, resettable: some('extra') });
  const inOrder = (steps) => steps.toSorted(([one], [other]) => VERSIONS.indexOf(one) - VERSIONS.indexOf(other));
  const schema = subsetOf({ volume: { type: 'number', maximum: 100 }, site: SCHEMA.site });
  return scenarioOf({
    options: optional({ defaults: subsetOf(defaults), schema }),
    file: optional({ volume: some(1, 99), free: object, other: scalar }),
    migrations: fc.option(migrationsOf(VERSIONS, migrationCall).map(inOrder)),
    call: callsOf({ ...calls, deletable, more: [misuse] }),
    versions: risingVersions,
  });
}
