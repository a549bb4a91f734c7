// Paths and values as a page has them, for the calls that take a page's settings as their first argument.
import type { CheckedPath, OptionalPathArgument, PathArgument } from '../../shared/path-arguments.ts';
import type { IsPath } from '../../shared/path-lookup.ts';
import type { NewValueAt, ValueAt } from '../../shared/path-types.ts';
import type { Inferring, Whole } from '../../shared/type-hints.ts';
import type { Definition, PageReadable, PageSettings, PageWritable, ValuesOf } from '../../shared/types.ts';

export type { AnyPath } from '../../shared/path-arguments.ts';

/**
 * `PageSettings<D>`, with `D` inferred from one member. From a draft or a test double the compiler would otherwise
 * infer it call by call, which lists every path.
 */
export type SettingsArgument<D extends Definition> = Inferring<
  D,
  { readonly '~definition'?: D },
  Whole<D, PageSettings<D>>
>;

export type ReadablePath<D extends Definition, P> = PathArgument<P, PageReadable<D>, PageReadable<D>, ValuesOf<D>>;
export type WritablePath<D extends Definition, P> = PathArgument<P, PageWritable<D>, PageReadable<D>, ValuesOf<D>>;
export type OptionalReadablePath<D extends Definition, P> = OptionalPathArgument<
  P,
  PageReadable<D>,
  PageReadable<D>,
  ValuesOf<D>
>;
export type CheckedReadablePath<D extends Definition, P> = CheckedPath<
  P,
  PageReadable<D>,
  PageReadable<D>,
  ValuesOf<D>
>;

export type BoundValue<D extends Definition, P> = ValueAt<PageReadable<D>, P>;
export type NewBoundValue<D extends Definition, P> = NewValueAt<PageWritable<D>, P>;

/** `Writable` where a page may write `P`, else `ReadOnly`. */
export type IfWritable<D extends Definition, P, Writable, ReadOnly> =
  IsPath<PageWritable<D>, P> extends true ? Writable : ReadOnly;
