export type Colour = readonly [red: number, green: number, blue: number];

export function mix(from: Colour, to: Colour, share: number): Colour {
  return [
    from[0] + (to[0] - from[0]) * share,
    from[1] + (to[1] - from[1]) * share,
    from[2] + (to[2] - from[2]) * share,
  ];
}

/** The colour at `place`, from 0 to 1, among evenly spaced stops. */
export function ramp(stops: readonly Colour[], place: number): Colour {
  const scaled = Math.min(Math.max(place || 0, 0), 1) * (stops.length - 1);
  const index = Math.min(Math.floor(scaled), stops.length - 2);
  return mix(stops[index], stops[index + 1], scaled - index);
}

/** From dark blue to pale yellow, ever lighter. */
export const heat: readonly Colour[] = [
  [20, 24, 48],
  [72, 44, 128],
  [182, 62, 112],
  [244, 140, 56],
  [252, 238, 170],
];

/** Orange below the middle, like the inside of a solid, and blue above. */
export const diverging: readonly Colour[] = [
  [190, 80, 16],
  [246, 172, 92],
  [240, 240, 236],
  [118, 170, 220],
  [32, 78, 150],
];
