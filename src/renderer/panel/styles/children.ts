// For the page around the panel. `::slotted` reaches a button that is the panel's child, but not two in a wrapper.
// A button with a class is the app's to style, and any rule of the app's wins over these.
export const CHILD_STYLES: string = /* css */ `
:where(settings-panel > [slot] > button:not([class])) {
  min-height: 28px; padding: 3px 12px; font: inherit; color: inherit;
  border: 1px solid var(--_edge); border-radius: var(--_radius); background: var(--_card);
  &:where(:not(:last-child)) { margin-inline-end: 4px; }
  &:where(:hover:enabled) { background-image: linear-gradient(var(--_hover), var(--_hover)); }
  &:where(:disabled) { opacity: 0.55; }
  &:where(:focus-visible) { outline: 2px solid var(--_accent); outline-offset: 2px; }
}
`;
