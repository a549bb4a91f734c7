import { clamp, type Rect, samePosition } from './geometry.ts';
import { type Monitors, screenOf, TITLE_BAR } from './placement.ts';

/** Far enough to leave the title bar of the window behind in sight. */
const STEP = TITLE_BAR.height;

/**
 * `bounds`, stepped down and to the right until no window in `open` has its corner there. At an edge of the work area
 * the steps start again from the opposite edge. If the work area has no free position, `bounds` is returned.
 */
export function cascade(bounds: Rect, open: readonly Rect[], monitors: Monitors): Rect {
  const isFree = (rect: Rect): boolean => !open.some((other) => samePosition(other, rect, STEP / 4));
  if (isFree(bounds)) return bounds;

  const { workArea } = screenOf(bounds, monitors) ?? monitors[0];
  const top = workArea.y + TITLE_BAR.height;
  const lastX = workArea.x + workArea.width - bounds.width;
  const lastY = workArea.y + workArea.height - bounds.height;
  let next = bounds;
  // Each open window blocks one position, or two where the steps start again beside an earlier one.
  for (let steps = 0; steps <= 2 * open.length; steps++) {
    next = { ...bounds, x: step(next.x, workArea.x, lastX), y: step(next.y, top, lastY) };
    if (isFree(next)) return next;
  }
  return bounds;
}

function step(from: number, first: number, last: number): number {
  return from + STEP > last ? first : clamp(from + STEP, first, last);
}
