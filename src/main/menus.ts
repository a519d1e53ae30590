import type { MenuItemConstructorOptions as Item } from 'electron';
import type { MenuEntry } from '../shell/bridge.ts';

const SEPARATOR: Item = { type: 'separator' };

/** On a Mac, text fields get these keys only through menu items with the matching roles. */
const TEXT_ROLES = ['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll'] as const;
const TEXT_KEYS = /^Mod\+(Shift\+)?[ZXCVA]$/;

const KEY_NAMES: Readonly<Record<string, string>> = {
  Mod: 'CmdOrCtrl',
  Equal: '=',
  Minus: '-',
  Period: '.',
  NumpadAdd: 'numadd',
  NumpadSubtract: 'numsub',
  NumpadDecimal: 'numdec',
};

/** A chord such as `Mod+Numpad1` in Electron's spelling. Undefined for a key that Electron has no name for. */
function acceleratorOf(keys: string): string | undefined {
  const parts = keys
    .split('+')
    .map((part) => KEY_NAMES[part] ?? part.replace(/^(Key|Digit|Arrow)/, '').replace('Numpad', 'num'));
  const known =
    /^([!-~]|F\d+|num(\d|add|sub|dec)|Home|End|Delete|Backspace|Enter|Escape|Space|Tab|Left|Right|Up|Down)$/;
  return known.test(parts.at(-1) ?? '') ? parts.join('+') : undefined;
}

/** The editor's menus for a Mac's menu bar. The page gets each key first, and the menus only what it leaves. */
export function menuTemplate(menus: readonly MenuEntry[], run: (id: string) => void): Item[] {
  function itemsOf(entries: readonly MenuEntry[]): Item[] {
    return entries.flatMap((entry, index) => [...(entry.startsGroup && index > 0 ? [SEPARATOR] : []), itemOf(entry)]);
  }

  function itemOf({ label, id = '', entries, keys, enabled = true, checked }: MenuEntry): Item {
    // A single ampersand would mark a shortcut letter, and vanish from a file's name.
    const shown = { label: label.replaceAll('&', '&&'), enabled };
    if (entries) return { ...shown, submenu: itemsOf(entries) };
    // A Mac acts on every key that a menu shows, so plain letters could no longer be typed.
    const showKeys = keys !== undefined && keys.startsWith('Mod+') && !TEXT_KEYS.test(keys);
    return {
      ...shown,
      ...(checked !== undefined && { type: 'checkbox', checked }),
      accelerator: showKeys ? acceleratorOf(keys) : undefined,
      click: () => run(id),
    };
  }

  const added: Record<string, Item[]> = {
    File: [SEPARATOR, { role: 'close' }],
    Edit: [SEPARATOR, { label: 'Text', submenu: TEXT_ROLES.map((role) => ({ role })) }],
    View: [SEPARATOR, { role: 'togglefullscreen' }],
  };
  const own = menus.map(({ label, entries = [] }) => ({
    label,
    submenu: [...itemsOf(entries), ...(Object.hasOwn(added, label) ? added[label] : [])],
  }));
  const help = own.findIndex(({ label }) => label === 'Help');
  return [{ role: 'appMenu' }, ...(own as Item[]).toSpliced(help < 0 ? own.length : help, 0, { role: 'windowMenu' })];
}
