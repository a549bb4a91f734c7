// One field with its description and status, on the store and on a draft, written with each binding.
// #live and #staged are the inputs. #live-status, #draft-status and #conditions hold JSON.
import { svelteFiles, vueFiles } from './binding-pages.ts';

const REACT = `
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { useConditions, useDescription, useDraft, useSetting } from 'electron-settings-service/react';
function Form() {
  const description = useDescription(settings, 'name');
  const [name, setName, { error, locked, changed, reset }] = useSetting(settings, 'name');
  const { draft, dirty, errors } = useDraft(settings);
  const [staged, setStaged, status] = useSetting(draft, 'name', { commit: 'blur' });
  const { shown, enabled } = useConditions(settings, description);
  globalThis.draft = draft;
  return <>
    <p id="conditions">{JSON.stringify([shown, enabled])}</p>
    <h1>{description?.title}</h1>
    <input id="live" value={name} onChange={(e) => setName(e.target.value)} />
    <button id="reset" onClick={reset}>Reset</button>
    <p id="live-status">{JSON.stringify([error?.userMessage, locked, changed])}</p>
    <input id="staged" value={staged} onChange={(e) => setStaged(e.target.value)} />
    <p id="draft-status">{JSON.stringify([status.error?.userMessage, dirty, errors.length])}</p>
  </>;
}
export const start = (target) => createRoot(target).render(<StrictMode><Form /></StrictMode>);`;

const VUE = `
<script setup>
import { useConditions, useDescription, useDraft, useSetting } from 'electron-settings-service/vue';
const description = useDescription(settings, 'name');
const name = useSetting(settings, 'name');
const { error, locked, changed, reset } = name;
const { draft, dirty, errors } = useDraft(settings);
const staged = useSetting(draft, 'name', { commit: 'blur' });
const stagedError = staged.error;
globalThis.draft = draft;
const { shown, enabled } = useConditions(settings, description);
</script>
<template>
  <p id="conditions">{{ JSON.stringify([shown, enabled]) }}</p>
  <h1>{{ description?.title }}</h1>
  <input id="live" v-model="name" />
  <button id="reset" @click="reset">Reset</button>
  <p id="live-status">{{ JSON.stringify([error?.userMessage, locked, changed]) }}</p>
  <input id="staged" v-model="staged" />
  <p id="draft-status">{{ JSON.stringify([stagedError?.userMessage, dirty, errors.length]) }}</p>
</template>`;

const SVELTE = `
<script>
import { conditionsStore, descriptionStore, draftStores, settingStore } from 'electron-settings-service/svelte';
const description = descriptionStore(settings, 'name');
const name = settingStore(settings, 'name');
const { error, locked, changed, reset } = name;
const { draft, dirty, errors } = draftStores(settings);
const staged = settingStore(draft, 'name', { commit: 'blur' });
const stagedError = staged.error;
globalThis.draft = draft;
const conditions = $derived(conditionsStore(settings, $description));
</script>
<p id="conditions">{JSON.stringify([$conditions.shown, $conditions.enabled])}</p>
<h1>{$description?.title}</h1>
<input id="live" bind:value={$name} />
<button id="reset" onclick={reset}>Reset</button>
<p id="live-status">{JSON.stringify([$error?.userMessage, $locked, $changed])}</p>
<input id="staged" bind:value={$staged} />
<p id="draft-status">{JSON.stringify([$stagedError?.userMessage, $dirty, $errors.length])}</p>`;

const PLAIN = `
import { bindInput, createDraft, describeSetting, watchConditions } from 'electron-settings-service/renderer';
export async function start(target) {
  target.innerHTML = '<p id="conditions"></p><h1></h1><input id="live"><button id="reset">Reset</button><p id="live-status"></p><input id="staged"><p id="draft-status"></p>';
  const find = (selector) => target.querySelector(selector);
  const show = (selector, status) => (find(selector).textContent = JSON.stringify(status));
  const onStatus = ({ error, locked, changed }) => show('#live-status', [error?.userMessage, locked, changed]);
  find('#reset').onclick = bindInput(settings, 'name', find('#live'), { onStatus, onError() {} }).reset;
  globalThis.draft = createDraft(settings);
  const showDraft = () => show('#draft-status', [find('#staged').validationMessage || null, draft.dirty, draft.errors.length]);
  bindInput(draft, 'name', find('#staged'), { commit: 'blur', onError: showDraft });
  draft.onStatus(showDraft);
  showDraft();
  const description = await describeSetting(settings, 'name');
  find('h1').textContent = description.title;
  watchConditions(settings, description, ({ shown, enabled }) => show('#conditions', [shown, enabled]));
}`;

export const STATUS_FORMS = {
  react: { 'form.jsx': REACT },
  vue: vueFiles(VUE),
  svelte: svelteFiles(SVELTE),
  bindInput: { 'form.jsx': PLAIN },
};
