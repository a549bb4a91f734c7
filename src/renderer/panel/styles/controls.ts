// Comments stay out of the style sheets, since pages would ship them.
// The field beside a slider or a colour well has a fixed width, as one that grew would move that under the pointer.
export const CONTROL_STYLES: string = /* css */ `
button, input, select, textarea, ::slotted(button) {
  min-width: 0; min-height: 28px; margin: 0; padding: 3px 8px; font: inherit; color: inherit; text-overflow: ellipsis;
  border: 1px solid var(--_edge); border-radius: var(--_radius); background: var(--_field);
}
:is(input, select, textarea):focus-visible { outline-offset: -1px; }
:is(button, input, select, textarea):disabled { opacity: 0.55; cursor: not-allowed; }
:is([part='input'], select):disabled { opacity: 1; color: var(--_muted); border-color: var(--_border); background: var(--_hover); }
::placeholder, input[data-empty]:not(:focus) { color: var(--_muted); }
:is(input, select, textarea)[aria-invalid] { border-color: var(--_danger); outline-color: var(--_danger); }

button, ::slotted(button) {
  display: inline-flex; align-items: center; justify-content: center; gap: 4px; padding-inline: 12px;
  background: var(--_card); user-select: none;
}
button:hover:enabled:not([role='tab']) { background-image: linear-gradient(var(--_hover), var(--_hover)); }
button.icon { width: 28px; height: 28px; padding: 0; border: 0; color: var(--_muted); background: none; outline-offset: -2px; }
button[aria-disabled='true'] { opacity: 0.35; }
button.link { min-height: 0; padding: 0; border: 0; color: var(--_accent); background: none !important; text-align: start; text-decoration: underline; }
button.danger { border-color: transparent; color: var(--_card); background: var(--_danger); font-weight: 500; }

.search, .select, .field, .measure, .card-head { position: relative; display: flex; align-items: center; min-width: 0; }
.search svg, .select svg, .unit { position: absolute; color: var(--_muted); pointer-events: none; }
.select select { appearance: none; flex: 1; min-width: 120px; padding-inline-end: 28px; }
.select svg { inset-inline-end: 7px; }
.editor > .select { max-width: 45cqi; }

.field { gap: 8px; }
.field:is(.text, .password) > input { width: clamp(160px, 38cqi, 260px); }
.wide .editor > *, .field:is(.url, .path, .file, .folder) > input { flex: 1; }
:is(.field, .secret, .notice) > button { flex: none; }
[role='spinbutton'], .bigint [type='text'] { field-sizing: content; min-width: 5.6em; max-width: 14em; font-variant-numeric: tabular-nums; }
.field:has([type='range'], [type='color']) [type='text'] { field-sizing: fixed; width: calc((var(--_digits) + var(--_unit, 0)) * 1ch + 20px); }
.measure input { padding-inline-end: calc(var(--_unit) * 1ch + 10px); }
.unit { inset-inline-end: 9px; white-space: nowrap; }
.measure :placeholder-shown { padding-inline-end: 8px; + .unit { display: none; } }
textarea { flex: 1; field-sizing: content; min-height: 4.5em; max-height: 20em; padding-block: 6px; resize: none; }
.json textarea, .color [type='text'] { font-family: var(--settings-mono-font, ui-monospace, Consolas, monospace); font-size: 0.93em; }
.shortcut { position: relative; display: flex; min-width: min(140px, 30cqi); min-height: 30px; }
.shortcut input { position: absolute; inset: 0; width: 100%; font-size: 0; cursor: default; }
.shortcut input:not(:hover, :focus, [data-clash]) { border-color: var(--_border); }
.shortcut input[data-clash] { border-color: var(--_warning); }
.shortcut input[data-recording] { border-color: var(--_accent); + .caps { color: var(--_accent); } }
.caps {
  position: relative; display: flex; flex: 1; flex-wrap: wrap; align-items: center; justify-content: center; gap: 3px;
  padding: 4px 8px; color: var(--_muted); pointer-events: none;
}
.caps:has(kbd) { direction: ltr; }
kbd {
  min-width: 20px; padding: 0 5px; border: 1px solid var(--_edge); border-bottom-width: 2px; border-radius: 4px;
  font: inherit; font-size: 0.9em; text-align: center; color: var(--_text); background: var(--_card);
}
:disabled + .caps kbd { color: var(--_muted); background: none; }
[part~='match'] { color: var(--_text); background: var(--_match); }
.options { display: flex; flex-wrap: wrap; gap: 0 20px; }
.options:has(> :nth-child(6)) { display: grid; grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); }
.options label { display: flex; align-items: center; gap: 7px; min-height: 28px; }
.options label:has(:disabled) { color: var(--_muted); }
.options input { flex: none; width: 15px; height: 15px; min-height: 0; outline-offset: 2px; }
.custom { margin: 0; padding: 0; border: 0; }
.secret { align-items: center; gap: 6px; }
.secret input { flex: 1; width: 150px; }
.caption, .head { color: var(--_muted); font-size: 0.86em; }
select, option { unicode-bidi: plaintext; }
select:dir(rtl), :is(.text, .password):dir(rtl) > input { text-align: right; }

input[type='range'] {
  appearance: none; width: clamp(90px, 22cqi, 160px); padding: 0; border: 0; background: none;
}
input[type='range']:dir(rtl) { --_toward: left; }
::-webkit-slider-runnable-track {
  height: 4px; border-radius: 2px;
  background: linear-gradient(to var(--_toward, right), var(--_accent) var(--_filled, 0%), var(--_edge) 0);
}
::-webkit-slider-thumb {
  appearance: none; width: 16px; height: 16px; margin-top: -6px; border-radius: 50%;
  border: 1px solid var(--_edge); background: #fff; box-shadow: 0 1px 2px #0003;
}
input[type='color'] { flex: none; width: 36px; padding: 3px; }
::-webkit-color-swatch-wrapper { padding: 0; }
::-webkit-color-swatch { border: 0; border-radius: calc(var(--_radius) / 2); }

input[role='switch'] {
  appearance: none; width: 36px; min-height: 20px; padding: 2px; border: 0; border-radius: 10px; outline-offset: 2px;
  background: color-mix(in srgb, var(--_muted) 65%, var(--_card));
}
input[role='switch']::before { content: ''; display: block; width: 16px; height: 16px; border-radius: 50%; background: #fff; }
input[role='switch']:checked { background: var(--_accent); }
input[role='switch']:checked::before { margin-inline-start: 16px; background: var(--_on-accent); }

@media (prefers-reduced-motion: no-preference) {
  input[role='switch'], input[role='switch']::before { transition: margin 0.12s, background-color 0.12s; }
}
@media (forced-colors: active) {
  input:is([role='switch'], [type='range']), ::-webkit-slider-thumb { appearance: auto; }
  ::-webkit-slider-runnable-track { border: 1px solid; }
  ::-webkit-scrollbar-thumb { background-color: ButtonText; }
  input[role='switch']::before { content: none; }
  .tabs button[aria-selected='true'] { forced-color-adjust: none; background: Highlight; color: HighlightText; }
}
`;
