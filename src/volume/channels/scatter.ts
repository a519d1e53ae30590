/** Puts rows of `width` numbers at the rows of `target` that `rows` lists. */
export function scatter(source: Float32Array, rows: Uint32Array, width: number, target: Float32Array): void {
  for (let n = 0; n < rows.length; n++)
    for (let k = 0; k < width; k++) target[rows[n] * width + k] = source[n * width + k];
}
