// The same form, written with each binding and compiled by the framework's own compiler.
import { compile } from 'svelte/compiler';
import { compileScript, parse } from 'vue/compiler-sfc';

const REACT = `
import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { useSetting } from 'electron-settings-service/react';

globalThis.renders = { size: 0, name: 0, zoom: 0 };
function Size() {
  renders.size++;
  const [size, setSize, { error, revert }] = useSetting(settings, 'editor.fontSize');
  return <>
    <input id="size" type="number" value={Number.isNaN(size) ? '' : size} onChange={(e) => setSize(e.target.valueAsNumber)} />
    <p id="error">{error?.message}</p>
    <button id="tiny" onClick={() => setSize(1)}>Tiny</button>
    <button id="revert" onClick={revert}>Revert</button>
    <button id="grow" onClick={() => { setSize((n) => n + 1); setSize((n) => n + 1); }}>Grow</button>
  </>;
}
function Name() {
  renders.name++;
  const [name, setName] = useSetting(settings, 'name');
  return <input id="name" value={name} onChange={(e) => setName(e.target.value)} />;
}
function Toggle({ path }) {
  const [on, setOn] = useSetting(settings, path);
  return <input id={path} type="checkbox" checked={on} onChange={(e) => setOn(e.target.checked)} />;
}
function Zoom() {
  renders.zoom++;
  const [site, setSite] = useState('a.com');
  const [zoom] = useSetting(settings, ['zoomBySite', site]);
  return <button id="zoom" onClick={() => setSite('b.com')}>{zoom}</button>;
}
function Held() {
  const [days, setDays, { revert }] = useSetting(settings, 'days', { commit: 'blur' });
  const [title, setTitle] = useSetting(clock, 'title', { commit: 'blur' });
  const [server, setServer] = useSetting(settings, ['servers', 0, 'name']);
  return <>
    <input id="days" type="number" value={days} onChange={(e) => setDays(e.target.valueAsNumber)} onKeyDown={(e) => e.key === 'Escape' && revert()} />
    <input id="title" value={title} onChange={(e) => setTitle(e.target.value)} />
    <input id="server" value={server} onChange={(e) => setServer(e.target.value)} />
  </>;
}
export function start(target) {
  const root = createRoot(target);
  root.render(<StrictMode><Size /><Name /><Toggle path="wrap" /><Toggle path="fixed" /><Zoom /><Held /></StrictMode>);
  return () => root.unmount();
}`;

const VUE = `
<script setup>
import { ref } from 'vue';
import { useSetting } from 'electron-settings-service/vue';
const size = useSetting(settings, 'editor.fontSize');
const { error, revert } = size;
const name = useSetting(settings, 'name');
const wrap = useSetting(settings, 'wrap');
const fixed = useSetting(settings, 'fixed');
const site = ref('a.com');
const zoom = useSetting(settings, () => ['zoomBySite', site.value]);
const days = useSetting(settings, 'days', { commit: 'blur' });
const revertDays = days.revert;
const title = useSetting(clock, 'title', { commit: 'blur' });
const server = useSetting(settings, ['servers', 0, 'name']);
</script>
<template>
  <input id="size" type="number" v-model="size" />
  <p id="error">{{ error?.message }}</p>
  <button id="tiny" @click="size = 1">Tiny</button>
  <button id="revert" @click="revert">Revert</button>
  <button id="grow" @click="size++; size++">Grow</button>
  <input id="name" v-model="name" />
  <input id="wrap" type="checkbox" v-model="wrap" />
  <input id="fixed" type="checkbox" v-model="fixed" />
  <button id="zoom" @click="site = 'b.com'">{{ zoom }}</button>
  <input id="days" type="number" v-model="days" @keydown.esc="revertDays" />
  <input id="title" v-model="title" />
  <input id="server" v-model="server" />
</template>`;

const SVELTE = `
<script>
import { settingStore } from 'electron-settings-service/svelte';
const size = settingStore(settings, 'editor.fontSize');
const { error } = size;
const name = settingStore(settings, 'name');
const wrap = settingStore(settings, 'wrap');
const fixed = settingStore(settings, 'fixed');
let site = $state('a.com');
const zoom = $derived(settingStore(settings, ['zoomBySite', site]));
const days = settingStore(settings, 'days', { commit: 'blur' });
const title = settingStore(clock, 'title', { commit: 'blur' });
const server = settingStore(settings, ['servers', 0, 'name']);
</script>
<input id="size" type="number" bind:value={$size} />
<p id="error">{$error?.message}</p>
<button id="tiny" onclick={() => ($size = 1)}>Tiny</button>
<button id="revert" onclick={size.revert}>Revert</button>
<button id="grow" onclick={() => { size.update((n) => n + 1); size.update((n) => n + 1); }}>Grow</button>
<input id="name" bind:value={$name} />
<input id="wrap" type="checkbox" bind:checked={$wrap} />
<input id="fixed" type="checkbox" bind:checked={$fixed} />
<button id="zoom" onclick={() => (site = 'b.com')}>{$zoom}</button>
<input id="days" type="number" bind:value={$days} onkeydown={(e) => e.key === 'Escape' && days.revert()} />
<input id="title" bind:value={$title} />
<input id="server" bind:value={$server} />`;

const PLAIN = `
import { bindInput } from 'electron-settings-service/renderer';
export function start(target) {
  target.innerHTML = \`
    <input id="size" type="number"><p id="error"></p><input id="name">
    <input id="wrap" type="checkbox"><input id="fixed" type="checkbox">
    <input id="slider" type="range" min="8" max="72"><input id="bare" type="number">
    <select id="theme"><option>light</option><option>dark</option></select>
    <input type="radio" name="tabs" value="2"><input type="radio" name="tabs" value="4">
    <input type="radio" name="channel" value="stable"><input type="radio" name="channel" value="beta">
    <select id="tags" multiple><option>a</option><option>b</option></select>
    <textarea id="notes"></textarea><input id="since" type="date"><input id="port" type="number">
    <input id="alarm" type="datetime-local"><input id="due" type="datetime-local">
    <input id="days" type="number"><input id="title"><input id="server">\`;
  const paths = {
    '#name': 'name', '#wrap': 'wrap', '#fixed': 'fixed', '#slider': 'editor.fontSize', '#bare': 'editor.fontSize',
    '#theme': 'theme', '[name=tabs]': 'tabs', '[name=channel]': 'channel', '#tags': 'tags', '#notes': 'notes',
    '#since': 'since', '#due': 'due', '#port': 'port', '#server': ['servers', 0, 'name'],
  };
  const onError = (error) => { target.querySelector('#error').textContent = error?.message ?? ''; };
  const days = bindInput(settings, 'days', target.querySelector('#days'), { commit: 'blur' });
  target.querySelector('#days').addEventListener('keydown', ({ key }) => key === 'Escape' && days.revert());
  const unbinders = [
    days,
    bindInput(clock, 'title', target.querySelector('#title'), { commit: 'blur' }),
    bindInput(settings, 'editor.fontSize', target.querySelector('#size'), { onError }),
    bindInput(settings, 'alarm', target.querySelector('#alarm'), { parse: (text) => new Date(text) }),
    ...Object.entries(paths).flatMap(([selector, path]) =>
      [...target.querySelectorAll(selector)].map((element) => bindInput(settings, path, element))),
  ];
  return () => unbinders.forEach((unbind) => unbind());
}`;

export const VUE_FLAGS = {
  __VUE_OPTIONS_API__: 'false',
  __VUE_PROD_DEVTOOLS__: 'false',
  __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
};

export function vueFiles(source) {
  const templateOptions = { compilerOptions: { isCustomElement: (tag) => tag === 'settings-panel' } };
  const { descriptor } = parse(source, { templateParseOptions: templateOptions.compilerOptions });
  return {
    'Component.js': compileScript(descriptor, { id: 'form', inlineTemplate: true, templateOptions }).content,
    'form.jsx': `
      import { createApp } from 'vue';
      import Component from './Component.js';
      export function start(target) {
        const app = createApp(Component);
        app.mount(target);
        return () => app.unmount();
      }`,
  };
}

export function svelteFiles(source) {
  return {
    'Component.js': compile(source, {}).js.code,
    'form.jsx': `
      import { mount, unmount } from 'svelte';
      import Component from './Component.js';
      export function start(target) {
        const component = mount(Component, { target });
        return () => unmount(component);
      }`,
  };
}

/** Each has a `form.jsx`, whose `start(target)` draws the form and returns the function that ends it. */
export const FORMS = {
  react: { 'form.jsx': REACT },
  vue: vueFiles(VUE),
  svelte: svelteFiles(SVELTE),
  bindInput: { 'form.jsx': PLAIN },
};

/** Likewise, but each draws the panel. */
export const PANEL_HOSTS = {
  react: {
    'form.jsx': `
      import { createRoot } from 'react-dom/client';
      export const start = (target) => createRoot(target).render(<settings-panel settings={settings} />);`,
  },
  vue: vueFiles(`
    <script setup>const { settings } = globalThis;</script>
    <template><settings-panel :settings.prop="settings" /></template>`),
  svelte: svelteFiles('<settings-panel settings={settings}></settings-panel>'),
};
