declare function atob(text: string): string;

/** The bytes of a `data:` URI in base 64, or nothing if it is damaged. */
export function decodeDataUri(uri: string): Uint8Array | undefined {
  let text: string;
  try {
    text = atob(uri.slice(uri.indexOf(',') + 1));
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
