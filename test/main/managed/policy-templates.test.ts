import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseBuffer } from 'bplist-parser';
import plist from 'plist';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { managedProviders } from '../../../src/main/layers/provider.ts';
import { policyTemplates } from '../../../src/main/managed/index.ts';
import { providersOn } from '../../../src/main/managed/managed-settings.ts';
import { definition, parseXml } from '../../support/managed.ts';
import { needs } from '../../support/needs.ts';
import { failureOf, fileWith, openStore, scratchFolder } from '../../support/store.ts';

const names = { windows: 'Acme\\Notes', mac: 'com.acme.notes' };
const XSD = path.join(import.meta.dirname, '../../fixtures/admx.xsd');

function faultsOf(xml, ...options) {
  needs('xmllint');
  const { status, stderr, error } = spawnSync('xmllint', ['--noout', '--nonet', ...options, fileWith('it.xml', xml)]);
  return status === 0 ? '' : String(error ?? stderr);
}

/** Checks both files, and that all that one refers to is in the other. */
function readTemplate({ admx, adml }) {
  expect([admx, adml].map((xml) => faultsOf(xml, '--schema', XSD))).toEqual(['', '']);
  const { policies, categories } = parseXml(admx).policyDefinitions;
  const { stringTable, presentationTable } = parseXml(adml).policyDefinitionResources.resources;
  const strings = new Map(stringTable.string.map((entry) => [`$(string.${entry.id})`, entry['#text']]));
  const forms = new Map(presentationTable?.presentation.map((entry) => [`$(presentation.${entry.id})`, entry]));
  expect(new Set(admx.match(/\$\(string\.\w+\)/g))).toEqual(new Set(strings.keys()));
  const boxes = {
    enum: 'dropdownList',
    decimal: 'decimalTextBox',
    text: 'textBox',
    multiText: 'multiTextBox',
    list: 'listBox',
  };
  for (const { elements, presentation } of policies.policy.filter(({ elements }) => elements)) {
    const kind = Object.keys(boxes).find((name) => name in elements);
    expect(forms.get(presentation)[boxes[kind]].refId).toBe(elements[kind].id);
  }
  const byName = Object.fromEntries([...policies.policy, ...categories.category].map((entry) => [entry.name, entry]));
  return { byName, names: policies.policy.map(({ name }) => name), words: (reference) => strings.get(reference) };
}

/** The profile as libplist understands it. */
function readProfile(mobileconfig) {
  expect(faultsOf(mobileconfig)).toBe('');
  const file = fileWith('notes.mobileconfig', mobileconfig);
  needs('plistutil');
  execFileSync('plistutil', ['-i', file, '-o', `${file}.bin`]);
  const [profile] = parseBuffer(fs.readFileSync(`${file}.bin`));
  const [payload] = profile.PayloadContent;
  return { profile, payload, values: payload.PayloadContent[names.mac].Forced[0].mcx_preference_settings };
}

describe('the ADMX and its ADML', () => {
  test("hold the schema's titles, choices and limits, for locks and for defaults", () => {
    const { byName, words } = readTemplate(policyTemplates(definition, { ...names, name: 'Notes' }));
    const { Locked, Locked_theme: theme, Locked_editor: editor, Locked_editor_fontSize: size } = byName;
    expect([Locked, theme, editor, size].map(({ displayName }) => words(displayName))).toEqual([
      'Notes',
      'Colours',
      'Editor',
      'Font size',
    ]);
    expect(words(theme.explainText)).toContain('How it looks.');
    expect(words(editor.explainText)).toBe('Where notes are written.');
    expect(theme.elements.enum.item.map(({ displayName, value }) => [words(displayName), value.string])).toEqual([
      ['System', 'system'],
      ['Light', 'light'],
      ['Night', 'dark'],
    ]);
    expect(size).toMatchObject({
      class: 'Both',
      key: 'Software\\Policies\\Acme\\Notes\\editor',
      parentCategory: { ref: 'Locked_editor' },
      elements: { decimal: { valueName: 'fontSize', minValue: '8', maxValue: '72' } },
    });
    expect(byName.Recommended_editor_fontSize.key).toBe('Software\\Policies\\Acme\\Notes\\Recommended\\editor');
    expect(byName.Locked_editor_font.elements.text.maxLength).toBe('40');
    expect([byName.Locked_editor_font, byName.Locked_serial].map(({ elements }) => elements.text.required)).toEqual([
      'false',
      'true',
    ]);
    expect(words(byName.Locked_servers.explainText)).toContain('JSON');
    expect(byName.Locked_servers.elements).toHaveProperty('text');
    // What the editor's number field cannot hold is text, with its limits in the help.
    for (const name of ['editor_offset', 'editor_lineHeight', 'cacheBytes'])
      expect(byName[`Locked_${name}`].elements).toHaveProperty('text');
    expect(words(byName.Locked_editor_offset.explainText)).toContain('at least -10, at most 10');
    expect(words(byName.Locked_editor_lineHeight.explainText)).toContain('above 0');
  });

  test('give the choices and limits of each side of a union, and of the items of a list', () => {
    const schema = z.object({
      threads: z.union([z.literal('auto'), z.int().min(1).max(8)]).default('auto'),
      ports: z.array(z.int().min(1024)).max(3).default([]),
    });
    const { byName, words } = readTemplate(policyTemplates(defineSettings({ schema }), names));
    expect(words(byName.Locked_threads.explainText)).toBe(
      'Choices: auto (Auto).\n\nOr: A whole number. Limits: at least 1, at most 8.\n\nDefault: "auto"',
    );
    expect(words(byName.Locked_ports.explainText)).toBe(
      'Limits: at most 3 items.\n\nEach item: A whole number. Limits: at least 1024.\n\nDefault: []',
    );
  });

  test('are checked by a schema that can refuse them', () => {
    const { admx } = policyTemplates(definition, names);
    expect(faultsOf(admx.replace('minValue="8"', 'minValue="-8"'), '--schema', XSD)).toContain('minValue');
    expect(faultsOf(admx.replace('ref="Locked"', 'ref="Gone"'), '--schema', XSD)).toContain('Gone');
  });

  test('offer only what the app picks', () => {
    const templates = policyTemplates(definition, { ...names, settings: ['flags', 'telemetry'] });
    expect(readTemplate(templates).names).toEqual([
      'Locked_telemetry',
      'Locked_flags_newUi',
      'Recommended_telemetry',
      'Recommended_flags_newUi',
    ]);
    expect(readProfile(templates.mobileconfig).values).toEqual({ telemetry: true, flags: { newUi: false } });
  });
});

test('the sample profile, once installed, locks each setting at its default', () => {
  const { mobileconfig } = policyTemplates(definition, names);
  const { profile, payload, values } = readProfile(mobileconfig);
  expect([profile.PayloadType, payload.PayloadType]).toEqual(['Configuration', 'com.apple.ManagedClient.preferences']);
  expect(profile.PayloadUUID).toMatch(/^[\dA-F]{8}(-[\dA-F]{4}){3}-[\dA-F]{12}$/);
  expect(payload.PayloadUUID).not.toBe(profile.PayloadUUID);
  for (const words of ['Colours', 'dark (Night)', 'at least 8, at most 72', 'add the key "expires"'])
    expect(mobileconfig).toContain(words);

  const top = scratchFolder();
  fs.mkdirSync(path.join(top, 'Library/Managed Preferences'), { recursive: true });
  fs.writeFileSync(path.join(top, 'Library/Managed Preferences/com.acme.notes.plist'), plist.build(values));
  const { settings } = openStore(undefined, {
    definition,
    managed: managedProviders.provide(providersOn('darwin', names, top)),
  });
  expect(settings.problems).toEqual([]);
  expect(settings.get()).toEqual(openStore(undefined, { definition }).settings.get());
  const open = Object.keys(settings.get()).filter((key) => !settings.inspect(key).locked);
  expect(open).toEqual(['proxy', 'zoomBySite', 'plugins']);
});

test('text stays text', () => {
  const text = `</string><policy name="x"/> --> ]]> &amp; "q" 'a' $& Grüße 😀 ---`;
  const key = 'a<b>&"c';
  const hostile = defineSettings({
    schema: z.object({
      [key]: z
        .enum([text, 'b'])
        .default(text)
        .meta({ title: text, description: `${text}\0\u001b\ud800` }),
      'a-b': z.string().default(text),
      a_b: z.boolean().default(true),
      a: z.object({ b: z.enum(['x'.repeat(300)]).optional() }).meta({ title: `${text}-` }),
    }),
  });
  const templates = policyTemplates(hostile, { ...names, windows: 'A&B <Co>\\Notes', name: text });
  const { byName, names: policies, words } = readTemplate(templates);
  expect(policies).toHaveLength(8);
  const choice = byName[policies[0]];
  expect([words(choice.displayName), choice.elements.enum.item[0].value.string]).toEqual([text, text]);
  expect([choice.key, choice.elements.enum.valueName]).toEqual(['Software\\Policies\\A&B <Co>\\Notes', key]);
  const { profile, values } = readProfile(templates.mobileconfig);
  expect(profile.PayloadDisplayName).toBe(text);
  expect(values).toEqual({ [key]: text, 'a-b': text, a_b: true, a: {} });
});

test('a system that is not named gets no file', () => {
  expect(policyTemplates(definition, { mac: names.mac })).toMatchObject({ admx: undefined, adml: undefined });
  expect(policyTemplates(definition, { windows: names.windows }).mobileconfig).toBeUndefined();
});

const flag = z.boolean().default(false);
test.each([
  [{ on: flag }, { linux: 'notes' }, /needs `windows`, `mac` or both/],
  [{ on: flag }, { ...names, setting: [] }, /Did you mean "settings"/],
  [{ on: flag }, { ...names, settings: 'on' }, /list of paths/],
  [{ on: flag }, { ...names, settings: ['off'] }, /"off" is named in `settings`/],
  [{ on: flag }, { ...names, settings: [] }, /no setting to offer/],
  [{ on: flag, ON: flag }, names, /"ON" has a name that is taken/],
  [{ recommended: z.object({ on: flag }) }, names, /"recommended" has a name that is taken/],
  [{ 'a\\b': flag }, names, /cannot hold/],
])('what would give a useless template is refused: %#', (shape, options, message) => {
  const error = failureOf(() => policyTemplates(defineSettings({ schema: z.object(shape) }), options));
  expect(error).toMatchObject({ code: 'invalid-option', message: expect.stringMatching(message) });
});
