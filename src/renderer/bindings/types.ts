import type { NewValueAt, Path, ValueAt } from '../../shared/path-types.ts';
import type { Definition, PageReadable, PageWritable } from '../../shared/types.ts';

export type ReadablePath<D extends Definition> = Path<PageReadable<D>>;
export type WritablePath<D extends Definition> = Path<PageWritable<D>>;
export type BoundValue<D extends Definition, P> = ValueAt<PageReadable<D>, P>;
export type NewBoundValue<D extends Definition, P> = NewValueAt<PageWritable<D>, P>;

/** `Writable` where a page may write `P`, else `ReadOnly`. */
export type IfWritable<D extends Definition, P, Writable, ReadOnly> = [P] extends [WritablePath<D>]
  ? Writable
  : ReadOnly;
