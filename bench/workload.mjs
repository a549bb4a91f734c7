// The settings that every store is measured on: groups of 20 numbers, strings and switches, all of them in the file.
const GROUP_SIZE = 20;

/** The number that is read and written. */
export const PATH = 'group3.setting0';
/** The number that a second window answers with. */
export const REPLY = 'group3.setting3';

function build(size, setting, group = (settings) => settings) {
  const times = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index)));
  return times(size / GROUP_SIZE, (outer) => [
    `group${outer}`,
    group(times(GROUP_SIZE, (inner) => [`setting${inner}`, setting(inner % 3)])),
  ]);
}

export const valuesOf = (size) => build(size, (kind) => [42, 'some stored text', true][kind]);

export function schemaOf(z, size) {
  const kinds = [() => z.number().default(0), () => z.string().default(''), () => z.boolean().default(false)];
  return z.object(build(size, (kind) => kinds[kind](), z.object));
}
