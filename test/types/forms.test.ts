import fs from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';

const CALLS = `
import { useDescription, useDraft, useSetting } from 'electron-settings-service/react';
import { bindInput, connectSettings, createDraft, describeSetting } from 'electron-settings-service/renderer';
import { descriptionStore, draftStores, settingStore } from 'electron-settings-service/svelte';
import * as vue from 'electron-settings-service/vue';
import { expectTypeOf } from 'vitest';
import type { definition } from './settings';

declare const input: HTMLInputElement;
const page = connectSettings<typeof definition>();
const draft = createDraft(page);

expectTypeOf(useSetting(draft, 'editor.fontSize')[0]).toEqualTypeOf<number>();
expectTypeOf(useDraft(page).draft.get('editor.wrap')).toEqualTypeOf<boolean>();
expectTypeOf(vue.useDraft(page).dirty.value).toEqualTypeOf<boolean>();
expectTypeOf(vue.useSetting(draftStores(page).draft, 'theme').locked.value).toEqualTypeOf<boolean>();
expectTypeOf(useDescription(draft, 'updateUrl')?.min).toEqualTypeOf<number | undefined>();
vue.useDescription(page, () => 'editor' as const);
descriptionStore(page);

for (const child of (await describeSetting(page)).children) {
  describeSetting(draft, child.path);
  bindInput(draft, child.path, input);
  draft.reset(child.path);
  if (child.kind !== 'number') continue;
  const [value, setValue] = useSetting(draft, child.path);
  expectTypeOf(value).toEqualTypeOf<number | null | undefined>();
  expectTypeOf(vue.useSetting(draft, () => child.path).value).toEqualTypeOf<number | null | undefined>();
  settingStore(draft, child.path).set(1);
  // @ts-expect-error
  setValue('1');
}

// @ts-expect-error
describeSetting(page, 'deviceId');
// @ts-expect-error
useDescription(page, 'editor.fontsize');
// @ts-expect-error
draft.set('updateUrl', '');
`;

test('descriptions and drafts are typed, and the MUI dialog compiles', () => {
  const dialog = fs
    .readdirSync('test/e2e/mui-preferences')
    .map((name) => [name, fs.readFileSync(`test/e2e/mui-preferences/${name}`, 'utf8')]);
  const settings = fs.readFileSync('test/types/settings.ts', 'utf8');
  expect(compile({ ...Object.fromEntries(dialog), 'settings.ts': settings, 'forms.ts': CALLS }).errors).toEqual([]);
}, 120_000);
