/** Row k has the CRC-32 of each byte when k zeros follow it, so that eight bytes are taken at a step. */
const table = new Int32Array(8 * 256);
for (let byte = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 1; bit <= 64; bit++) {
    crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    if (bit % 8 === 0) table[32 * bit - 256 + byte] = crc;
  }
}

/** The checksum of ZIP and PNG. `earlier` is that of the bytes before these. */
export function crc32(bytes: Uint8Array, earlier = 0): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = ~earlier;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    const low = crc ^ view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    crc = table[1792 + (low & 255)] ^ table[1536 + ((low >> 8) & 255)] ^ table[1280 + ((low >> 16) & 255)];
    crc ^= table[1024 + (low >>> 24)] ^ table[768 + (high & 255)] ^ table[512 + ((high >> 8) & 255)];
    crc ^= table[256 + ((high >> 16) & 255)] ^ table[high >>> 24];
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}
