/** An image past these is left out with a warning, before any memory is taken for it. */
export const imageLimits = {
  /** Texels of one image. */
  texels: 8192 ** 2,
  /** Texels of all the images of a model. */
  decodedTexels: 2 ** 30,
  /** Once a model's images hold this many texels, at four bytes each, later ones are halved down to `reducedTexels`. */
  heldTexels: 2 ** 27,
  reducedTexels: 1024 ** 2,
} as const;
