// The field that Group Policy's editor shows for a setting, and how it stores what is entered.
import type { OfferedSetting } from './offers.ts';
import { element, type XmlNode } from './xml.ts';

interface Input {
  /** For the ADMX. */
  readonly stores: XmlNode;
  /** For the ADML. */
  readonly shows: XmlNode;
}

const MAX_DWORD = 0xffff_ffff;
const MAX_CHOICE = 255;
/** Unless told otherwise, the editor stops at 1,023 characters. */
const MAX_TEXT = 1_000_000;

/** `key` is that of the setting's group. `label` puts a choice's words in the ADML, and returns their reference. */
export function inputFor(
  offer: OfferedSetting,
  key: string,
  id: string,
  label: (index: number, words: string) => string,
): Input {
  const { control, title, defaultJson } = offer;
  const valueName = offer.keys.at(-1);

  if ('value' in control) {
    const naming = control.kind === 'table' ? { explicitValue: true } : { valuePrefix: '' };
    return {
      stores: element('list', { id, key: `${key}\\${valueName}`, ...naming }),
      shows: element('listBox', { refId: id }, title),
    };
  }
  if (control.kind === 'choice' && control.choices.every(({ value }) => String(value).length <= MAX_CHOICE)) {
    const items = control.choices.map(({ value, label: words }, index) => {
      const stored = isDword(value) ? element('decimal', { value }) : element('string', {}, String(value));
      return element('item', { displayName: label(index, words) }, [element('value', {}, [stored])]);
    });
    const defaultItem = control.choices.findIndex(({ value }) => value === defaultJson);
    return {
      stores: element('enum', { id, valueName, required: true }, items),
      shows: element('dropdownList', { refId: id, noSort: true, defaultItem: Math.max(defaultItem, 0) }, title),
    };
  }
  // The editor's number field has no sign and no fraction. Other numbers are typed as text.
  if (control.kind === 'number' && offer.isWhole) {
    const { min: minValue, max: maxValue = MAX_DWORD } = control;
    const defaultValue = defaultJson ?? minValue;
    if (isDword(minValue) && isDword(maxValue) && isDword(defaultValue)) {
      return {
        stores: element('decimal', { id, valueName, required: true, minValue, maxValue }),
        shows: element('decimalTextBox', { refId: id, defaultValue }, title),
      };
    }
  }
  const maxLength = (control.kind === 'json' ? undefined : offer.maxLength) ?? MAX_TEXT;
  if (control.kind === 'multiline') {
    return {
      stores: element('multiText', { id, valueName, maxLength }),
      shows: element('multiTextBox', { refId: id }),
    };
  }
  const sample = typeof defaultJson === 'string' ? defaultJson : JSON.stringify(defaultJson);
  return {
    stores: element('text', { id, valueName, required: !offer.takesEmptyText, maxLength }),
    shows: element('textBox', { refId: id }, [
      element('label', {}, title),
      ...(sample ? [element('defaultValue', {}, sample)] : []),
    ]),
  };
}

function isDword(value: unknown): value is number {
  return typeof value === 'number' && value === value >>> 0;
}
