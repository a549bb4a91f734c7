// All lengths are in Electron's device-independent pixels.

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rect extends Size {
  readonly x: number;
  readonly y: number;
}

/** At a scale factor other than 1, a move alone can change the reported size by this much. */
export const ROUNDING = 1;
/** A window manager may shift or pad a window that it is given by up to a frame. */
export const MAX_FRAME = 64;

/** When the limits cross, the lower one wins. */
export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(value, highest));
}

export function overlap(one: Rect, other: Rect): Size {
  return {
    width: Math.max(0, Math.min(one.x + one.width, other.x + other.width) - Math.max(one.x, other.x)),
    height: Math.max(0, Math.min(one.y + one.height, other.y + other.height) - Math.max(one.y, other.y)),
  };
}

export function sharedArea(one: Rect, other: Rect): number {
  const { width, height } = overlap(one, other);
  return width * height;
}

export function contains(outer: Rect, inner: Rect): boolean {
  return sameSize(overlap(outer, inner), inner);
}

export function sameSize(one: Size, other: Size, tolerance = 0): boolean {
  return Math.abs(one.width - other.width) <= tolerance && Math.abs(one.height - other.height) <= tolerance;
}

export function samePosition(one: Rect, other: Rect, tolerance = 0): boolean {
  return Math.abs(one.x - other.x) <= tolerance && Math.abs(one.y - other.y) <= tolerance;
}

export function sameRect(one: Rect, other: Rect, tolerance = 0): boolean {
  return samePosition(one, other, tolerance) && sameSize(one, other, tolerance);
}

export function grow(size: Size, by: Size): Size {
  return { width: size.width + by.width, height: size.height + by.height };
}

export function difference(outer: Size, inner: Size): Size {
  return { width: outer.width - inner.width, height: outer.height - inner.height };
}

/** `rect`, carried along by a move from `from` to `to`. */
export function shift(rect: Rect, from: Rect, to: Rect): Rect {
  return { ...rect, x: rect.x + to.x - from.x, y: rect.y + to.y - from.y };
}

export function centre({ width, height }: Size, area: Rect): Rect {
  const x = area.x + Math.floor((area.width - width) / 2);
  const y = area.y + Math.floor((area.height - height) / 2);
  return { x, y, width, height };
}
