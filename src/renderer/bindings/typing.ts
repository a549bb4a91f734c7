// Tells typing from clicking. Frameworks hand a binding a value without its event, so the window's current event is used.

const POINTER_EVENT = /click|^(mouse|pointer|touch|drag|drop)/;

/**
 * The event that is being handled. The browser gives it to the window whose code listens, which for a portal is not
 * the window that shows the field. Undefined for a listener inside a shadow root.
 */
function currentEvent(): Event | undefined {
  return globalThis.event;
}

/**
 * The field into which the present value was typed, or undefined if it was clicked, dragged or set by code.
 * `previous` is where the binding's last text was typed, which tells the window when there is no event.
 */
export function typedField(previous?: Element): Element | undefined {
  const target = currentEvent()?.target as Node | null | undefined;
  let focused = (target?.ownerDocument ?? previous?.ownerDocument ?? globalThis.document)?.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused && isTypedInto(focused) ? focused : undefined;
}

/** A text field keeps the focus while its suggestions or its spin buttons are clicked. */
export function isTypedInto(element: Element): boolean {
  if (!element.matches(':read-write')) return false;
  const event = currentEvent() as InputEvent | undefined;
  if (event?.type !== 'input' && event?.type !== 'change') return !POINTER_EVENT.test(event?.type ?? '');
  // A choice from a <datalist> has no `inputType` in Electron, and this one by the standard.
  const isSuggestion = element.matches('[list]') && (!event.inputType || event.inputType === 'insertReplacementText');
  const isSpinButton = element.matches('[type=number]:active') && !event.inputType;
  return !isSuggestion && !isSpinButton;
}

/** Whether the present value holds a word that is half composed in an input method. */
export function isComposing(): boolean {
  return Boolean((currentEvent() as InputEvent | undefined)?.isComposing);
}

/** Whether the key ends the typing in `field`. The Enter that ends a composed word has another code. */
export function isFinishingKey(field: Element, event: Event | undefined = currentEvent()): boolean {
  const isEnter = event?.type === 'keydown' && (event as KeyboardEvent).keyCode === 13;
  return isEnter && !field.matches('textarea, [contenteditable]');
}
