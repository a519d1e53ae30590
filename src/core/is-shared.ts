/** Whether an array lies in memory that threads share. A page that is not cross-origin isolated has no `SharedArrayBuffer` to ask. */
export function isShared({ buffer }: ArrayBufferView): boolean {
  return buffer[Symbol.toStringTag] === 'SharedArrayBuffer';
}
