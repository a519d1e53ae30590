const MULTIPLIERS = [0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f, 0x9e3779b1];

/** A 128-bit hash of a JSON value. It is not cryptographic: `crypto` is asynchronous in a page and slow to load in Node. */
export function hashOf(value: unknown): string {
  const text = JSON.stringify(value);
  const lanes = Uint32Array.from(MULTIPLIERS);
  // Eight more rounds carry the last characters into every lane.
  for (let at = 0; at < text.length + 8; at++) {
    const code = at < text.length ? text.charCodeAt(at) : text.length;
    for (let lane = 0; lane < 4; lane++) {
      const mixed = Math.imul(lanes[lane] ^ code, MULTIPLIERS[lane]);
      lanes[lane] = (mixed ^ (mixed >>> 15)) + lanes[(lane + 3) & 3];
    }
  }
  return Array.from(lanes, (lane) => lane.toString(16).padStart(8, '0')).join('');
}
