// Lists, tables, cards and the fields of objects and variants.
export const COLLECTION_STYLES: string = /* css */ `
.collection, .object, .union { flex: 1; min-width: 0; border-radius: var(--_radius); }
.line { display: grid; grid-template-columns: minmax(0, 1fr) auto; align-items: center; gap: 0 6px; margin-bottom: 6px; }
.line.pair { grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) 28px; }
.pair:has(> .tools > .caption), .head.pair:has(+ * .tools > .caption) { grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) 112px; }
.line:has(> .collection) { align-items: start; }
.tools { display: flex; align-items: center; justify-content: end; }
:is(.line, .card-head) > :is(.field, .select) :is([part='input'], .measure, select), .value > .field:is(.text, .password) > input {
  flex: 1; width: 0; min-width: 0; max-width: none;
}

.boxed { margin-bottom: 8px; padding: 4px; border: 1px solid var(--_border); border-radius: var(--_radius); background: var(--_background); }
.card-head > :is(.field, .select), .toggle:only-child { flex: 1; }
.toggle { justify-content: start; padding-inline: 6px; border: 0; background: none; font-weight: 600; text-align: start; outline-offset: -2px; }
.toggle svg { color: var(--_muted); }
.toggle[aria-expanded='false'] svg { rotate: -90deg; }
.toggle[aria-expanded='false']:dir(rtl) svg { rotate: 90deg; }
.card-body { grid-column: 1 / -1; display: flex; padding: 6px 8px; }

.named > .line { grid-template-columns: minmax(0, 1fr) auto auto auto; margin: 0; margin-inline-start: 12px; padding-block: 5px; border-top: 1px solid var(--_border); }
.named > .line:has(> :is(.collection, .object, .union)) { grid-template-columns: minmax(0, 1fr) auto auto minmax(0, 1.4fr); }
.named > .line > :is(.field, .select) { width: min(220px, 40cqi); }
.named > .line > .clash { justify-self: end; }
.named > .line > .clash:not(:empty) { margin-top: 2px; }
.entry-name { align-self: start; padding-block: calc((30px - 1lh) / 2); }

.object, .union { display: grid; gap: 6px; }
.member { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 2.4fr); align-items: center; gap: 0 10px; min-height: 28px; }
.member > p { grid-column: -2; font-size: 0.93em; }
.member.off > label { color: var(--_muted); }
.value > :is(.field, .options) { flex: 1; }
.union > :first-child { justify-self: start; }
.union.inline { display: flex; flex-wrap: wrap; }

@container (max-width: 440px) {
  .member:not(:has(> .value > [role='switch'])) { grid-template-columns: minmax(0, 1fr); gap: 2px; }
  .member:has(> .value > [role='switch']) { grid-template-columns: minmax(0, 1fr) auto; > p { grid-column: 1 / -1; } }
}
`;
