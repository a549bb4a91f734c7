// Keeps what was clicked under the pointer. A click may show or hide rows above it, or the banner, or shorten the page
// so that it scrolls. The browser's own scroll anchoring holds the topmost row instead, and stops at both ends.

/** The editor of a `split` row has no box of its own. */
const ANCHORS = '.row:not(.split) > .editor, .row';

export interface PointerAnchor {
  /** Brings the clicked row back to where it was. */
  hold(): void;
  /** For when other rows are shown. */
  release(): void;
}

/** `page` is the one child of `scroller`. Where scrolling is not enough, it is padded until the pointer leaves. */
export function createPointerAnchor(scroller: HTMLElement, page: HTMLElement, signal: AbortSignal): PointerAnchor {
  let anchor: { element: Element; top: number } | undefined;
  let padding = { above: 0, below: 0 };
  let held = { scrollTop: 0, scrollHeight: 0, clientHeight: 0 };

  function pad(above: number, below: number): void {
    padding = { above, below };
    page.style.setProperty('--_above', `${above}px`);
    page.style.setProperty('--_below', `${below}px`);
  }

  function hold(): void {
    if (!anchor?.element.isConnected) return;
    const { element, top } = anchor;
    const drift = (): number => element.getBoundingClientRect().top - top;
    if (Math.abs(drift()) >= 0.5) {
      pad(0, 0);
      // Measured first, since it makes the browser settle the scroll position.
      const distance = drift();
      const wanted = scroller.scrollTop + distance;
      // A scroll position is whole and never negative, so padding makes up the rest.
      const scrollTop = Math.max(0, Math.ceil(wanted));
      const heightNeeded = scrollTop > 0 ? scrollTop + scroller.clientHeight + 1 : 0;
      pad(scrollTop - wanted, Math.max(0, heightNeeded - page.offsetHeight));
      scroller.scrollTop = scrollTop;
    }
    const { scrollTop, scrollHeight, clientHeight } = scroller;
    held = { scrollTop, scrollHeight, clientHeight };
  }

  function release(): void {
    anchor = undefined;
    pad(0, 0);
  }

  scroller.addEventListener('pointerdown', (event) => {
    // The path also leads from the app's own children, through their slots.
    const element = event.composedPath().find((one): one is Element => (one as Element).matches?.(ANCHORS));
    anchor = element ? { element, top: element.getBoundingClientRect().top } : undefined;
    hold();
  });
  scroller.addEventListener('scroll', () => {
    const isResized = scroller.scrollHeight !== held.scrollHeight || scroller.clientHeight !== held.clientHeight;
    if (isResized) hold();
    else if (scroller.scrollTop !== held.scrollTop) anchor = undefined;
  });
  scroller.addEventListener('keydown', () => (anchor = undefined));
  // Not always, since the pointer also leaves for the open list of a select.
  scroller.addEventListener('pointerleave', () => (padding.above >= 1 || padding.below > 0) && release());

  const observer = new ResizeObserver(hold);
  observer.observe(scroller);
  observer.observe(page);
  signal.addEventListener('abort', () => observer.disconnect());
  return { hold, release };
}
