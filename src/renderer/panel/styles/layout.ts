// Narrow comes first: a bar above the settings. When it is wide and has several sections, the bar becomes a sidebar.
// - A `.row` aligns all with its title, so that a control stays where it is when the row gains a badge or a note.
// - In a `.split` row, a union's select stands where any control does, and its fields below.
// - A hidden `.icon` keeps its space, so that the label does not wrap anew under the pointer.
export const LAYOUT_STYLES: string = /* css */ `
.panel {
  display: grid; height: 100%; overflow-wrap: anywhere;
  grid-template: 'search footer' auto 'tabs tabs' auto 'main main' minmax(0, 1fr) / minmax(0, 1fr) auto;
}
.sidebar { grid-area: 1 / 1 / 3 / 3; background: var(--_sidebar); border-bottom: 1px solid var(--_border); }
.search { grid-area: search; margin: 12px; }
.search svg { inset-inline-start: 8px; }
.search input { width: 100%; padding-inline-start: 29px; }
::-webkit-search-cancel-button { filter: grayscale(1); opacity: 0.6; }
.footer { grid-area: footer; display: flex; gap: 6px; padding: 12px; padding-inline-start: 0; }
.filter { padding-inline: 6px; }
.filter span { display: none; }
.filter[aria-pressed='true'] { border-color: transparent; color: var(--_on-accent); background: var(--_accent); }
.tabs { grid-area: tabs; display: flex; flex-wrap: wrap; gap: 2px; max-height: 40vh; padding: 0 12px 10px; overflow: hidden auto; }
.tabs button {
  position: relative; flex: none; max-width: 100%; justify-content: start; gap: 8px; padding: 4px 10px; border: 0; background: none;
  text-align: start; outline-offset: -2px;
}
.tabs ::slotted(*) { flex: none; width: 16px; height: 16px; }
.tabs button:hover { background: var(--_hover); }
.tabs button[aria-selected='true'] { background: var(--_accent); color: var(--_on-accent); }
.tabs [data-refused]::after {
  content: ''; position: absolute; inset-block-start: 2px; inset-inline-end: 2px; width: 6px; height: 6px;
  border: 1px solid var(--_sidebar); border-radius: 50%; background: var(--_danger); forced-color-adjust: none;
}
.tabs button[aria-selected='true']:focus-visible { outline-color: var(--_on-accent); outline-offset: -4px; }

.main { grid-area: main; display: flex; flex-direction: column; container-type: inline-size; }
.content { flex: 1; min-height: 0; overflow-y: auto; scrollbar-gutter: stable; outline-offset: -2px; scroll-padding-block: 56px; }
.page { max-width: 760px; margin-inline: auto; padding: calc(20px + var(--_above, 0px)) clamp(12px, 4cqi, 28px) calc(28px + var(--_below, 0px)); }
h2, h3, strong { font-weight: 600; }
h2 { font-size: 1.4em; }
h3 { margin-top: 22px; font-size: 1em; }
.description { color: var(--_muted); white-space: pre-line; }
.empty { padding: 40px; color: var(--_muted); text-align: center; }
.page > .options { margin-top: 6px; }
.more { display: flex; margin: 16px auto 0; }
.card { margin-top: 14px; border: 1px solid var(--_border); border-radius: calc(var(--_radius) * 1.6); background: var(--_card); }
h3 + .card, h3 + p + .card { margin-top: 8px; }

.row {
  display: grid; align-items: start; margin-inline: 16px; padding-block: 11px; border-top: 1px solid transparent;
  grid-template: 'about reset editor' auto / minmax(25%, 1fr) auto auto;
}
.row + .row { border-color: var(--_border); }
.row.wide { grid-template: 'about reset' auto 'editor editor' auto / minmax(0, 1fr) auto; }
.row.bare, .row.bare .editor { display: block; }
.split > .editor, .split > .editor > .union { display: contents; }
.split > .editor > .union > :first-child { grid-area: editor; justify-self: end; max-width: 45cqi; }
.split > .editor > .union > [role='switch'] { margin-top: 4px; }
.split > .editor > .union > :nth-child(2):not(:empty) { grid-column: 1 / -1; margin-top: 10px; }
.about { grid-area: about; padding-block: calc((28px - 1lh) / 2); padding-inline-end: 12px; }
[part~='disabled-setting'] [part='title'] { color: var(--_muted); }
.editor[inert] { opacity: 0.55; }
.about .description, .note, .error, .clash { font-size: 0.93em; }
.note, .error, .clash { grid-column: 1 / -1; }
.name .icon { width: 22px; height: 22px; min-height: 0; margin-block: -3px; margin-inline-start: 2px; vertical-align: -3px; }
[part='title'] { font-weight: 500; }
.changed:not(:empty) {
  display: inline-block; margin-inline-start: 8px; padding: 0 6px; border-radius: 1em; font-size: 0.82em;
  color: var(--_accent); background: color-mix(in srgb, var(--_accent) 11%, transparent);
}
.note { display: flex; align-items: center; gap: 0 4px; color: var(--_muted); }
.note:has(.link) { flex-wrap: wrap; }
:is(.wide, .split) > .note { margin-top: 6px; }
.note svg { align-self: start; width: 13px; height: 1lh; }
.note:not([data-locked]) svg { display: none; }
.editor { grid-area: editor; align-items: center; min-height: 28px; }
.editor, .value, .custom { display: flex; min-width: 0; }
.wide > .editor { margin-top: 2px; }
.row > :is(.icon, .undo) { grid-area: reset; justify-self: end; margin-inline-end: 6px; }
:is(.row, .tools, .line) > .icon[hidden] { display: flex !important; visibility: hidden; }
.wide > :is(.icon, .undo) { margin-inline-end: 0; }
.row > .undo { padding-inline: 6px; border: 0; color: var(--_accent); }
.clash { color: var(--_warning); white-space: pre-line; }
.error { color: var(--_danger); }
:is(.error, .clash):not(:empty) { margin-top: 6px; }
.row:not(.wide) > :is(.error, .clash) { justify-self: end; }

.notice {
  display: flex; align-items: center; gap: 8px; padding: 8px 14px; border-top: 1px solid var(--_border);
  background: color-mix(in srgb, var(--_accent) 10%, var(--_card));
}
.notice > span { flex: 1; }
[part~='error-notice'] { color: var(--_danger); background: var(--_card); }
.banner {
  display: grid; grid-template-columns: auto 1fr auto; gap: 10px; max-height: 28vh; padding: 12px 14px; overflow-y: auto;
  border-bottom: 1px solid color-mix(in srgb, var(--_warning) 30%, var(--_border));
  background: color-mix(in srgb, var(--_warning) 10%, var(--_card));
}
.banner > svg { margin-top: 1px; color: var(--_warning); }
.banner ul { padding: 0; list-style: none; font-size: 0.93em; }
.banner li { margin-top: 5px; }
.banner .icon { margin: -4px; }

dialog {
  width: 360px; padding: 20px; border: 1px solid var(--_border); border-radius: calc(var(--_radius) * 2);
  color: inherit; background: var(--_card); box-shadow: 0 16px 48px #0004;
}
dialog::backdrop { background: #0006; }
dialog h2 { margin-bottom: 6px; font-size: 1.15em; }
.actions { display: flex; gap: 8px; }
dialog .actions { justify-content: end; margin-top: 18px; }

@container (min-width: 600px) {
  .sectioned {
    grid-template: 'search main' auto 'tabs main' minmax(0, 1fr) 'footer main' auto
      / var(--settings-sidebar-width, 196px) minmax(0, 1fr);
  }
  .sectioned .sidebar { grid-area: 1 / 1 / 4 / 2; border-bottom: 0; border-inline-end: 1px solid var(--_border); }
  .sectioned .search { margin-top: 18px; }
  .sectioned .tabs { flex-flow: column; max-height: none; }
  .sectioned .tabs button { padding: 6px 10px; padding-inline-end: 22px; }
  .sectioned .tabs [data-refused]::after { inset-block-start: calc(50% - 5px); inset-inline-end: 8px; width: 8px; height: 8px; }
  .sectioned .footer { flex-direction: column; padding-inline-start: 12px; }
  .filter span { display: inline; }
}
@container (max-width: 440px) {
  .row { margin-inline: 12px; }
  .row:not(.wide, .split):is(:has(.field:not(.number), [type='range'], .secret, .union), :has(.select):has(.description:not(:empty))) {
    grid-template: 'about reset' auto 'editor editor' auto / minmax(0, 1fr) auto;
    .editor { margin-top: 2px; }
    > .icon { margin-inline-end: 0; }
    .select, .field, .field > :not([type='color'], [role='spinbutton'], .measure, button) { flex: 1; max-width: none; }
    .error { justify-self: start; }
  }
}
`;
