/** Whether `file` holds a channel of the array `volume`, as `NAME.colour.npy` does of `NAME.npy`. */
export function isChannelOf(volume: string, file: string): boolean {
  if (!/\.npy$/i.test(volume)) return false;
  const stem = volume.slice(0, -'npy'.length);
  return file.startsWith(stem) && /^[^./\\]+\.npy$/i.test(file.slice(stem.length));
}
