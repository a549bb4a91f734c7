// Finds the shortcuts that are used twice. No DOM here.
import type { Control } from '../../shared/description.ts';
import type { Keys } from '../../shared/paths.ts';
import { append, getIn } from '../../shared/values.ts';
import { keysOf } from './accelerators.ts';
import type { Context } from './context.ts';
import { toCells } from './editors/entries.ts';
import { entryTitle } from './editors/entry-names.ts';
import { variantIndex } from './editors/union.ts';
import type { SettingItem } from './outline.ts';

export interface Clash {
  /** The full path of the shortcut. */
  readonly keys: Keys;
  readonly sentence: string;
}

interface Use {
  readonly keys: Keys;
  /** Alike for all spellings of one combination. */
  readonly shortcut: string;
  readonly name: string;
}

/** Each shortcut of `item` that has another use among `all`. */
export function clashesOf({ settings, text }: Context, item: SettingItem, all: readonly SettingItem[]): Clash[] {
  function usesIn(control: Control | undefined, value: unknown, keys: Keys, name: string): Use[] {
    if (!control || !value) return [];
    if (control.kind === 'shortcut') {
      const names = keysOf(String(value)).map((key) => text.keyName(key));
      return [{ keys, shortcut: names.join('+'), name }];
    }
    if ('variants' in control)
      return usesIn(control.variants[variantIndex(control, value)]?.control, value, keys, name);
    if ('fields' in control)
      return control.fields.flatMap(({ control, key, title }) =>
        usesIn(control, getIn(value, [key]), [...keys, key], text.field(name, title)),
      );
    if (!('start' in control)) return [];
    return toCells(control.kind, value).flatMap((cells, index) => {
      const title = entryTitle(control, keys, cells, text);
      const entry = title ? text.field(name, title) : text.entry(name, index + 1);
      const at = [...keys, String(control.key ? cells[0] : index)];
      return [...usesIn(control.key, cells[0], at, entry), ...usesIn(control.value, cells.at(-1), at, entry)];
    });
  }

  const usesOf = ({ control, keys, title }: SettingItem): Use[] => usesIn(control, settings.get(keys), keys, title);
  const own = usesOf(item);
  const others = all.filter(({ id }) => id !== item.id).flatMap(usesOf);
  const namesByShortcut = new Map<string, string[]>();
  for (const { shortcut, name } of [...own, ...others]) append(namesByShortcut, shortcut.toLowerCase(), name);
  return own.flatMap(({ keys, shortcut }) => {
    const names = namesByShortcut.get(shortcut.toLowerCase()) ?? [];
    return names.length > 1 ? { keys, sentence: text.clash(shortcut, names) } : [];
  });
}
