import * as z from 'zod';
import { DEFAULTS, groupsOf } from './workload.mjs';

// Each function is named, as in an app, so that a bundler can leave out the rest of zod.
const TYPES = { number: z.number, string: z.string, boolean: z.boolean };

export const schemaOf = (size) => z.object(groupsOf(size, (type) => TYPES[type]().default(DEFAULTS[type]), z.object));
