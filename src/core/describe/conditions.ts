// Reads `.meta({ when })`.
import type { Condition } from '../../shared/description.ts';
import { isPlainObject } from '../../shared/values.ts';
import { fieldAlong, type GroupField } from '../schema/fields.ts';
import type { Meta } from './labels.ts';

export function conditionOf({ when }: Meta): Condition | 'invalid' | undefined {
  if (when === undefined) return undefined;
  if (!isPlainObject(when) || !('is' in when)) return 'invalid';
  const keys = typeof when.path === 'string' ? when.path.split('.') : when.path;
  return Array.isArray(keys) ? { keys: keys.map(String), values: [when.is].flat() } : 'invalid';
}

/** The condition on a setting or group, if it is about a setting that pages can read. */
export function resolveCondition(meta: Meta, root: GroupField): Condition | 'invalid' | undefined {
  const condition = conditionOf(meta);
  if (typeof condition !== 'object') return condition;
  const target = fieldAlong(root, condition.keys);
  if (target.children || target.access === 'main-only') return 'invalid';
  return { ...condition, keys: [...root.keys, ...condition.keys] };
}
