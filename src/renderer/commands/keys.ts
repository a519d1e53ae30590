type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** Letters go by what the key types, so that they follow the layout; with another script, by where the key lies. */
function namesOf({ key, code }: KeyPress): string[] {
  if (code.startsWith('Numpad')) return [code];
  if (/^[a-z]$/i.test(key)) return [key.toUpperCase()];
  return [key, code, code.replace(/^(Key|Digit)/, '')];
}

export function matches(press: KeyPress, chord: string): boolean {
  const parts = chord.split('+');
  const key = parts.at(-1) ?? '';
  // Which symbols need Shift depends on the layout.
  const typedSymbol = key === press.key && /^[^\w\s]$/.test(key);
  return (
    namesOf(press).includes(key) &&
    parts.includes('Mod') === (press.ctrlKey || press.metaKey) &&
    parts.includes('Alt') === press.altKey &&
    (typedSymbol || parts.includes('Shift') === press.shiftKey)
  );
}

export const onMac = typeof navigator !== 'undefined' && navigator.userAgent.includes('Mac');

export function describeKeys(chord: string): string {
  return chord
    .replace('Mod', onMac ? 'Cmd' : 'Ctrl')
    .replace(/Key|Digit|Arrow/, '')
    .replace('Numpad', 'Numpad ')
    .replace(/Decimal|Period/, '.')
    .replace('Escape', 'Esc')
    .replaceAll('+', ' ');
}
