import type { AnyPath, CheckedPath, InferredFrom, PathArgument } from '../../shared/path-arguments.ts';
import type { CallPath, NewValueAt, ValueAt } from '../../shared/path-types.ts';
import type { Definition, PageReadable, PageWritable, ValuesOf } from '../../shared/types.ts';

export type PagePath<D extends Definition> = AnyPath<PageReadable<D>> | CallPath<PageWritable<D>>;
export type ReadablePath<D extends Definition, P> = CheckedReadablePath<D, P> | InferredFrom<P, P>;
export type CheckedReadablePath<D extends Definition, P> = CheckedPath<
  P,
  PageReadable<D>,
  PageReadable<D>,
  ValuesOf<D>
>;
export type WritablePath<D extends Definition, P> = PathArgument<P, PageWritable<D>, PageReadable<D>, ValuesOf<D>>;
export type BoundValue<D extends Definition, P> = ValueAt<PageReadable<D>, P>;
export type NewBoundValue<D extends Definition, P> = NewValueAt<PageWritable<D>, P>;

/** `Writable` where a page may write `P`, else `ReadOnly`. */
export type IfWritable<D extends Definition, P, Writable, ReadOnly> = [P] extends [CallPath<PageWritable<D>>]
  ? Writable
  : ReadOnly;
