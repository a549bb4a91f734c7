export type Attributes = Record<string, string | number | boolean | undefined>;
type Child = Node | string | false | undefined;

/** An element. Strings become text nodes, so no label or value is ever read as markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

/** False and undefined remove an attribute. */
export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? '' : String(value));
  }
}

/** Leaves equal text alone, since a screen reader would announce it again. */
export function setText(element: Element, text = ''): void {
  if (element.textContent !== text) element.textContent = text;
}

let lastId = 0;

export function newId(): string {
  return `id-${++lastId}`;
}

const ICONS = {
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.5 10.5l3 3',
  reset: 'M2.75 2.75v3.5h3.5M3 6.2a5.25 5.25 0 1 1-.1 3.3',
  close: 'M4 4l8 8M12 4l-8 8',
  add: 'M8 3.5v9M3.5 8h9',
  chevron: 'M4.5 6.5 8 10l3.5-3.5',
  lock: 'M3.75 7.25h8.5v6h-8.5zM5.5 7V5a2.5 2.5 0 0 1 5 0v2',
  up: 'M4.5 9.5 8 6l3.5 3.5',
  help: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM6.3 6.5a1.7 1.7 0 1 1 2.4 1.55c-.45.2-.7.5-.7.95M8 11v.01',
  filter: 'M2.5 4.5h11M4.5 8h7M6.5 11.5h3',
  warning: 'M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.01',
};

export function icon(name: keyof typeof ICONS): SVGElement {
  const namespace = 'http://www.w3.org/2000/svg';
  const svg = document.createElementNS(namespace, 'svg');
  const path = svg.appendChild(document.createElementNS(namespace, 'path'));
  setAttributes(svg, { viewBox: '0 0 16 16', 'aria-hidden': 'true' });
  path.setAttribute('d', ICONS[name]);
  return svg;
}

/** The second click of a double click is ignored. It would remove the next entry too, or hit the Undo that has appeared. */
export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = h('button', { type: 'button', part: 'button', ...attributes }, ...children);
  element.addEventListener('click', (event) => event.detail > 1 || onClick());
  return element;
}

export function iconButton(
  name: keyof typeof ICONS,
  label: string,
  part: string,
  onClick: () => void,
): HTMLButtonElement {
  return button({ class: 'icon', part: `icon-button ${part}`, 'aria-label': label, title: label }, onClick, icon(name));
}

/** Gives an icon button another name, and perhaps another icon. */
export function relabel(element: HTMLElement, label: string, name?: keyof typeof ICONS): void {
  setAttributes(element, { 'aria-label': label, title: label });
  if (name) element.querySelector('path')?.setAttribute('d', ICONS[name]);
}

/** Whether a key belongs to an input method. Some report the Enter that ends a word only by its code. */
export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === 229;
}

/** Whether Ctrl or Cmd is pressed with a capital `letter`'s key. Its code is the same with Caps Lock and in a Cyrillic layout. */
export function isCommandKey(event: KeyboardEvent, letter: string): boolean {
  const isLetter = event.keyCode === letter.charCodeAt(0) || event.key?.toUpperCase() === letter;
  return isLetter && (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey;
}

/** `:focus-within` alone is false while the window is in the background. */
export function holdsFocus(element: Element): boolean {
  return (
    element.contains((element.getRootNode() as ShadowRoot).activeElement ?? null) || element.matches(':focus-within')
  );
}

/** Makes `wanted` the children. The one with the focus would lose it if moved, so the others move around it. */
export function arrange(parent: Element, wanted: readonly Element[]): void {
  const kept = new Set(wanted);
  for (const child of [...parent.children]) if (!kept.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of wanted) {
    if (child === next || (child.parentNode === parent && holdsFocus(child))) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

const LONGEST_CLICK_MS = 600;

/** A message that appears would move what is being clicked from under the pointer. So it waits for the click. */
export function afterClick(page: Document, action: () => void): void {
  if (!page.querySelector(':active')) {
    action();
    return;
  }
  const finish = (): void => {
    clearTimeout(timer);
    page.removeEventListener('pointerup', finish, true);
    action();
  };
  const timer = setTimeout(finish, LONGEST_CLICK_MS);
  page.addEventListener('pointerup', finish, true);
}

/** Takes Escape while it `applies`. The app, which may close its window on that key, then does not get it. */
export function onEscape(element: HTMLElement, applies: () => boolean, action: () => void): void {
  element.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape' || isComposing(event) || !applies()) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  });
}

/** Focuses the first control in `container` that can take it. Of radio buttons, that is the chosen one. */
export function focusIn(container: Element | undefined): void {
  const controls =
    ':is(input, select, textarea, button):enabled:not([hidden], [hidden] *, .options:has([type=radio]:checked) :not(:checked))';
  (container?.matches(controls)
    ? (container as HTMLElement)
    : container?.querySelector<HTMLElement>(controls)
  )?.focus();
}
