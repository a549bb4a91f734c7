// An app that uses zod as people write it: `.catch`, a pipe, coercions, and defaults that are generated.
import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { endRun, expectAccepted, stepsOf, WRITERS } from '../step.ts';

const DEFAULTS = { tags: [], port: 80, timeout: '', isOn: true, retries: 3 };
const newId = z.uuid().default(() => randomUUID());

const definition = defineSettings({
  schema: z.object({
    tags: z.array(z.string()).default([]).catch([]),
    port: z.string().pipe(z.coerce.number()).default(80),
    timeout: z.string().default(''),
    isOn: z.coerce.boolean().default(true),
    retries: z.coerce.number().default(3),
    installId: newId.meta({ saveDefault: true }),
    notes: z.array(z.object({ id: newId, name: z.string() })).default([]),
  }),
});

export class Expected {
  definition = definition;
  firstFile = { $version: '0.0.0' };
  values = {};
  /** The model takes each generated id from the store when it first appears, and then holds the store to it. */
  installId;
  /** `{ id, name, color }`. A note that was typed has a colour, which the schema does not know. */
  notes = [];
  /** The generated ids of notes that no save has followed yet. */
  unsavedIds = new Set();
  /** By setting: what a person typed there that the schema rejects. */
  rejected = {};
  dropped = [];

  #shownWith(idOf) {
    const notes = this.notes.map(({ id, name }) => ({ id: idOf(id), name }));
    return { ...DEFAULTS, ...this.values, installId: this.installId, notes };
  }

  get shown() {
    return this.#shownWith((id) => id);
  }

  get shownWhenReopened() {
    return this.#shownWith((id) => (this.unsavedIds.has(id) ? expect.any(String) : id));
  }

  didOpen(system) {
    this.installId ??= system.main.get('installId');
    for (const [index, note] of this.notes.entries()) {
      if (!this.unsavedIds.delete(note.id)) continue;
      note.id = system.main.get('notes')[index].id;
      this.unsavedIds.add(note.id);
    }
  }

  /** The app has changed something, so a save follows. */
  didWrite(key?) {
    this.unsavedIds.clear();
    if (typeof this.rejected[key] === 'string') this.dropped.push(this.rejected[key]);
    delete this.rejected[key];
  }

  checkSaved(system) {
    const { backups, data } = system;
    const reported = system.main.problems.filter(({ code }) => code === 'invalid-value').map(({ path }) => path);
    // `.catch` has the app's own answer to bad tags, so they are backed up but are no problem.
    const rejected = Object.keys(this.rejected).filter((key) => key !== 'tags');
    expect(reported.toSorted()).toEqual(rejected.toSorted());
    expect(data.installId).toBe(this.installId);
    expect((data.notes ?? []).map(({ color }) => color)).toEqual(this.notes.map(({ color }) => color));
    expect(this.dropped.filter((word) => !backups.includes(word))).toEqual([]);
  }
}

const ACTIONS = {
  async set(expected, system, choose) {
    const number = system.number();
    const [key, given, value = given] = choose([
      ['tags', [`tag ${number}`]],
      ['port', String(number), number],
      ['port', number],
      ['timeout', String(number)],
      ['retries', number],
    ]);
    await expectAccepted(system, choose(WRITERS), (store) => store.set(key, given));
    expected.values[key] = value;
    expected.didWrite(key);
  },
  async setBadValue(_expected, system, choose) {
    const [key, value] = choose([
      ['tags', ['good', 1]],
      ['tags', 'no list'],
      ['port', 'no number'],
      ['timeout', 3600],
    ]);
    const how = choose(['set', 'batch', 'update']);
    const outcome = await system.write(choose(WRITERS), (store) => {
      if (how === 'update') return store.update(key, () => value);
      return how === 'set' ? store.set(key, value) : store.set({ retries: 1, [key]: value });
    });
    expect(outcome).toBe('invalid-value');
  },
  async saveWholeState(expected, system, choose) {
    const timeout = system.word();
    await expectAccepted(system, choose(WRITERS), (store) => store.set({ ...structuredClone(store.get()), timeout }));
    expected.values.timeout = timeout;
    expected.didWrite();
  },
  async resetInstallId(expected, system, choose) {
    const before = expected.installId;
    await expectAccepted(system, choose(WRITERS), (store) => store.reset('installId'));
    expected.installId = system.main.get('installId');
    if (expected.installId !== before) expected.didWrite();
  },
  async renameNote(expected, system, choose) {
    if (expected.notes.length === 0) return;
    const [index, name] = [choose([...expected.notes.keys()]), system.word()];
    const how = choose(['by path', 'update']);
    await expectAccepted(system, choose(WRITERS), (store) => {
      if (how === 'by path') return store.set(['notes', index, 'name'], name);
      return store.update('notes', (notes) => notes.with(index, { ...notes[index], name }));
    });
    expected.notes[index].name = name;
    expected.didWrite();
  },
  async addNote(expected, system, choose) {
    const name = system.word();
    await expectAccepted(system, choose(WRITERS), (store) => store.update('notes', (notes) => [{ name }, ...notes]));
    expected.notes.unshift({ id: system.main.get('notes.0.id'), name });
    expected.didWrite();
  },
  async typeNote(expected, system, choose) {
    const index = choose([0, expected.notes.length]);
    const note = { name: system.word(), color: system.word() };
    await system.handEdit(['notes', index], note, true);
    const { id } = system.main.get('notes')[index];
    expect(expected.notes.map((other) => other.id)).not.toContain(id);
    expected.notes.splice(index, 0, { ...note, id });
    expected.unsavedIds.add(id);
  },
  // Each is a setting, the text in the file, and the value that it is read as.
  async typeValue(expected, system, choose) {
    const [key, text, value] = choose([
      ['timeout', '3600', '3600'],
      ['timeout', '1.10', '1.10'],
      ['timeout', '12345678901234567890', '12345678901234567890'],
      ['isOn', '"false"', false],
      ['isOn', '"true"', true],
      ['port', '"8080"', 8080],
      ['retries', '"7"', 7],
    ]);
    await typeText(system, key, text);
    expected.values[key] = value;
    delete expected.rejected[key];
  },
  async typeBadValue(expected, system, choose) {
    const [key, value] = choose([
      ['retries', null],
      ['retries', system.word()],
      ['port', system.word()],
      ['tags', system.word()],
    ]);
    await system.handEdit([key], value);
    delete expected.values[key];
    expected.rejected[key] = value;
  },
  restart(_expected, system, choose) {
    endRun(system, choose);
    system.start();
  },
};

/** Types `text` as it is, which a value passed through `JSON.stringify` would not be. */
async function typeText(system, key, text) {
  await system.flush();
  system.edit([key], 'TEXT', []);
  system.type(system.text.replace('"TEXT"', text));
  system.notice(50);
}

export const steps = stepsOf(ACTIONS, { set: 2, typeNote: 2, typeValue: 2, restart: 2 });
