import type { Colour } from '../colours.ts';

/** Capitals of 5 × 7 dots: a row for each digit in base 32, from the top. */
const glyphs: Readonly<Record<string, string>> = {
  0: 'ehjlphe',
  1: '4c4444e',
  2: 'eh1248v',
  3: 'v2421he',
  4: '26aiv22',
  5: 'vgu11he',
  6: '68guhhe',
  7: 'v124888',
  8: 'ehhehhe',
  9: 'ehhf12c',
  A: 'ehhvhhh',
  B: 'uhhuhhu',
  C: 'ehggghe',
  D: 'uhhhhhu',
  E: 'vgguggv',
  F: 'vgguggg',
  G: 'ehgnhhf',
  H: 'hhhvhhh',
  I: 'e44444e',
  L: 'ggggggv',
  M: 'hrllhhh',
  N: 'hhpljhh',
  O: 'ehhhhhe',
  P: 'uhhuggg',
  R: 'uhhukih',
  S: 'fgge11u',
  T: 'v444444',
  U: 'hhhhhhe',
  V: 'hhhhha4',
  W: 'hhhllla',
  X: 'hha4ahh',
  Y: 'hha4444',
  Z: 'v1248gv',
  '-': '000v000',
  '+': '044v440',
  '.': '00000cc',
  '=': '00v0v00',
  '×': '0ha4ah0',
  '→': '042v240',
  '↑': '4el4444',
};
const DOT = 2;
export const LETTER_WIDTH = 6 * DOT;
export const LETTER_HEIGHT = 7 * DOT;

/** An RGB picture to draw on. */
export class Canvas {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray;

  constructor(width: number, height: number, background: Colour) {
    this.width = width;
    this.height = height;
    this.data = new Uint8ClampedArray(3 * width * height);
    this.paint(0, 0, width, height, () => background);
  }

  /** Colours a rectangle. `colourAt` gets coordinates from its top left. */
  paint(left: number, top: number, width: number, height: number, colourAt: (x: number, y: number) => Colour): void {
    for (let y = 0; y < height; y++) {
      for (let x = 0, at = 3 * ((top + y) * this.width + left); x < Math.min(width, this.width - left); x++, at += 3) {
        const colour = colourAt(x, y);
        this.data[at] = colour[0];
        this.data[at + 1] = colour[1];
        this.data[at + 2] = colour[2];
      }
    }
  }

  write(left: number, top: number, text: string, colour: Colour): void {
    for (const letter of text.toUpperCase()) {
      const rows = glyphs[letter] ?? '';
      for (let row = 0; row < rows.length; row++) {
        for (let column = 0; column < 5; column++) {
          if (parseInt(rows[row], 32) & (16 >> column))
            this.paint(left + column * DOT, top + row * DOT, DOT, DOT, () => colour);
        }
      }
      left += LETTER_WIDTH;
    }
  }
}
