// The public custom properties, read once into short private ones, so that an app can set them on any ancestor.
// With `unicode-bidi`, a text keeps its own direction, should it be in another language than the page.
export const THEME_STYLES: string = /* css */ `
:host {
  --_background: var(--settings-background, light-dark(#f7f7f9, #1d1e22));
  --_sidebar: var(--settings-sidebar, light-dark(#ededf1, #17181b));
  --_card: var(--settings-card, light-dark(#fff, #27282d));
  --_field: var(--settings-field, light-dark(#fff, #1d1e22));
  --_text: var(--settings-text, light-dark(#1c1d22, #ececf0));
  --_muted: var(--settings-muted, light-dark(#5e616c, #a4a7b2));
  --_border: var(--settings-border, light-dark(#e0e1e7, #36383f));
  --_accent: var(--settings-accent, light-dark(#2f5fd8, #86a9ff));
  --_on-accent: var(--settings-on-accent, light-dark(#fff, #12141a));
  --_danger: var(--settings-danger, light-dark(#bf2a2a, #ff9189));
  --_warning: var(--settings-warning, light-dark(#96600a, #f0bd5e));
  --_match: var(--settings-match, light-dark(#ffe58a, #665216));
  --_radius: var(--settings-radius, 6px);
  --_edge: color-mix(in srgb, var(--_muted) 35%, var(--_border));
  --_hover: color-mix(in srgb, var(--_text) 7%, transparent);

  display: block;
  height: 100%;
  container-type: inline-size;
  color-scheme: light dark;
  color: var(--_text);
  background: var(--_background);
  font: var(--settings-font-size, 13px) / 1.45 var(--settings-font, system-ui, sans-serif);
  accent-color: var(--_accent);
}
:host([hidden]), [hidden] { display: none !important; }
* { box-sizing: border-box; }
::-webkit-scrollbar { width: 10px; height: 10px; }
::-webkit-scrollbar-thumb { border: 3px solid transparent; border-radius: 5px; background: var(--_edge) padding-box; }
h2, h3, p, li, button, .note > span, .notice > span { unicode-bidi: plaintext; }
h2, h3, p, li, .notice > span { text-align: -webkit-match-parent; }
h2, h3, p, ul { margin: 0; }
svg {
  flex: none; width: 16px; height: 16px;
  fill: none; stroke: currentColor; stroke-width: 1.4; stroke-linecap: round; stroke-linejoin: round;
}
:focus-visible { outline: 2px solid var(--_accent); outline-offset: 2px; }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
`;
