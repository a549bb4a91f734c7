// Finds the shortcuts that are used twice. No DOM here.
import type { Control } from '../../shared/description.ts';
import { getIn } from '../../shared/values.ts';
import { showAccelerator } from './accelerators.ts';
import type { Context } from './context.ts';
import { toCells } from './editors/entries.ts';
import { variantIndex } from './editors/union.ts';
import type { SettingItem } from './outline.ts';

interface Use {
  readonly shortcut: string;
  readonly name: string;
}

/** A sentence for each shortcut of `item` that has another use among `all`. */
export function clashesOf({ settings, text }: Context, item: SettingItem, all: readonly SettingItem[]): string[] {
  function usesIn(control: Control | undefined, value: unknown, name: string): Use[] {
    if (!control || !value) return [];
    if (control.kind === 'shortcut') return [{ shortcut: showAccelerator(String(value)), name }];
    if ('variants' in control) return usesIn(control.variants[variantIndex(control, value)]?.control, value, name);
    if ('fields' in control)
      return control.fields.flatMap((field) =>
        usesIn(field.control, getIn(value, [field.key]), text.field(name, field.title)),
      );
    if (!('start' in control)) return [];
    return toCells(control.kind, value).flatMap((cells, index) => {
      const entry = control.key ? text.field(name, String(cells[0])) : text.entry(name, index + 1);
      return [...usesIn(control.key, cells[0], entry), ...usesIn(control.value, cells.at(-1), entry)];
    });
  }

  const usesOf = ({ control, keys, title }: SettingItem): Use[] => usesIn(control, settings.get(keys), title);
  const own = usesOf(item);
  const every = [...own, ...all.filter(({ id }) => id !== item.id).flatMap(usesOf)];
  const sentences = own.flatMap(({ shortcut }) => {
    const uses = every.filter((use) => use.shortcut.toLowerCase() === shortcut.toLowerCase());
    return uses.length > 1
      ? text.clash(
          shortcut,
          uses.map(({ name }) => name),
        )
      : [];
  });
  return [...new Set(sentences)];
}
