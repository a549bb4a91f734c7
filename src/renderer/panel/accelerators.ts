// Electron's accelerators: made from a key press, compared, and shown. No DOM here.
const IS_MAC = /^Mac/.test(globalThis.navigator?.platform ?? '');

/** Electron matches by virtual key, which is `keyCode`. `key` would change with Shift, Option and the script. */
const PUNCTUATION: Record<number, string> = {
  32: 'Space',
  106: 'nummult',
  107: 'numadd',
  109: 'numsub',
  110: 'numdec',
  111: 'numdiv',
};
// The signs have the codes from 186 to 192, and from 219 on.
for (const [index, sign] of [...";=,-./`[\\]'"].entries()) PUNCTUATION[index + (index < 7 ? 186 : 212)] = sign;
const NAMED =
  /^(?:Arrow|Audio)?(F\d+|Tab|Enter|Escape|Backspace|Delete|Insert|Home|End|(?:Page|Volume)?(?:Up|Down)|Left|Right|PrintScreen)$/;

type KeyPress = Pick<KeyboardEvent, 'key' | 'keyCode' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

function keyOf({ key, keyCode }: KeyPress): string | undefined {
  if ((keyCode >= 48 && keyCode <= 57) || (keyCode >= 65 && keyCode <= 90)) return String.fromCharCode(keyCode);
  if (keyCode >= 96 && keyCode <= 105) return `num${keyCode - 96}`;
  return NAMED.exec(key)?.[1] ?? PUNCTUATION[keyCode];
}

/** Undefined for a modifier alone, and for a key that Electron has no name for. */
export function acceleratorOf(press: KeyPress, isMac: boolean = IS_MAC): string | undefined {
  const key = keyOf(press);
  const [main, other] = isMac ? [press.metaKey, press.ctrlKey && 'Control'] : [press.ctrlKey, press.metaKey && 'Super'];
  return (
    key && [main && 'CmdOrCtrl', other, press.altKey && 'Alt', press.shiftKey && 'Shift', key].filter(Boolean).join('+')
  );
}

/** The keys as this system names them. Two spellings of one combination give the same list. */
export function keysOf(accelerator: string, isMac: boolean = IS_MAC): string[] {
  const command = isMac ? 'Cmd' : 'Super';
  const spellings: [RegExp, string][] = [
    [/^(cmdorctrl|commandorcontrol)$/i, isMac ? command : 'Ctrl'],
    [/^(ctrl|control)$/i, 'Ctrl'],
    [/^(alt|option)$/i, isMac ? 'Option' : 'Alt'],
    [/^(cmd|command|meta|super)$/i, command],
    [/^return$/i, 'Enter'],
    [/^esc$/i, 'Escape'],
  ];
  const order = ['Shift', 'Option', 'Alt', command, 'Ctrl'];
  return accelerator
    .split(/\+(?!$)/)
    .map((part) => part.trim())
    .filter(Boolean)
    .map(
      (part) =>
        spellings.find(([pattern]) => pattern.test(part))?.[1] ?? part.replace(/^./, (first) => first.toUpperCase()),
    )
    .sort((one, other) => order.indexOf(other) - order.indexOf(one));
}
