// Short forms for tests that open many small stores.
import * as z from 'zod';
import { defineSettings } from '../../src/index.ts';

/** Options for `openStore`, with a definition of these settings. */
export const using = (shape, rest = {}) => ({ definition: defineSettings({ schema: z.object(shape), ...rest }) });

/** The version stamp of a file whose definition has no migrations. */
export const V = { $version: '0.0.0' };

/** The data of the backups that were made before a save replaced something. */
export const copiesOf = (store) => store.copies('replaced').map((bytes) => JSON.parse(bytes));
