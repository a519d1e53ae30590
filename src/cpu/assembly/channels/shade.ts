// The base colour at a place on a mesh: the product of its material's colour, its texture and its tint.
import { xOf, yOf } from '../mesh/vertices';
import { mul, splat, sub } from '../shared/lanes';
import { blend, cornerOf, exactDot, POSITIONS, TRIANGLES } from './target';
import { filtered, picked, sideOf, useTexture } from './texture';

/** Offsets into the record of a paint. */
const MATERIALS = 0;
const MATERIAL_COUNT = 4;
const OF_FACE = 8;
const FACES = 12;
const UV = 16;
const TINT = 28;
const FOOTPRINT = 40;
const PLAIN = 44;
/** An attribute is the address of its values, their width and their domain. */
const WIDTH = 4;
const DOMAIN = 8;
/** In the order of `DOMAINS` in src/cpu/channels/paint.ts. */
const POINT = 0;
const CORNER = 1;
const SEGMENT = 3;
/** A material is red, green and blue, the number of its image or −1, and its wraps. */
const MATERIAL_BYTES = 24;
const IMAGE = 12;

/** A thread's record of the triangle in hand: its material's colour, then u and v, and the tint, at each corner. */
export const SHADE_BYTES = 128;
export const PLACES = 16;
const TINTS = 64;

let paint: usize = 0;
let target: usize = 0;
let images: usize = 0;
let tables: usize = 0;
let record: usize = 0;
let inHand = -1;
let image = -1;

/** `atlas` has the address of each image's levels. */
export function usePaint(given: usize, mesh: usize, atlas: usize, srgb: usize, scratch: usize): void {
  paint = given;
  target = mesh;
  images = atlas;
  tables = srgb;
  record = scratch;
  inHand = -1;
}

/** As `interpolate` reads them, with 0 on an element that the attribute does not cover. */
// @inline
function readCorners(attribute: usize, element: u32, corners: usize): void {
  const values = load<usize>(attribute);
  const bytes = load<usize>(attribute, WIDTH) << 2;
  const domain = load<i32>(attribute, DOMAIN);
  const faces = load<u32>(paint, FACES);
  const isCovered = domain == POINT || element < faces != (domain == SEGMENT);
  for (let corner: u32 = 0; corner < 3; corner++) {
    let row = 3 * element + corner;
    if (domain == POINT) row = load<u32>(load<usize>(target, TRIANGLES) + (row << 2));
    else if (domain != CORNER) row = domain == SEGMENT ? element - faces : element;
    v128.store(corners + (corner << 4), isCovered ? v128.load(values + <usize>row * bytes) : splat(0));
  }
}

/** The faster of the rates at which a face runs through its image's columns and rows. */
function texelsPerUnit(face: u32, levels: usize): f64 {
  const positions = load<usize>(target, POSITIONS);
  const triangles = load<usize>(target, TRIANGLES);
  const first = cornerOf(positions, triangles, 3 * face);
  const e = sub(cornerOf(positions, triangles, 3 * face + 1), first);
  const f = sub(cornerOf(positions, triangles, 3 * face + 2), first);
  const ee = exactDot(e, e);
  const ef = exactDot(e, f);
  const ff = exactDot(f, f);
  const alongE = sub(v128.load(record, PLACES + 16), v128.load(record, PLACES));
  const alongF = sub(v128.load(record, PLACES + 32), v128.load(record, PLACES));
  let fastest: f64 = 0;
  for (let axis = 0; axis < 2; axis++) {
    const p = (axis ? yOf(alongE) : xOf(alongE)) * sideOf(levels, axis);
    const q = (axis ? yOf(alongF) : xOf(alongF)) * sideOf(levels, axis);
    // The squared gradient of a linear function that rises by p along the side e, and by q along f.
    const squared = p * p * ff - 2 * p * q * ef + q * q * ee;
    if (squared > fastest) fastest = squared;
  }
  const rate = sqrt(fastest / (ee * ff - ef * ef));
  return rate < Infinity ? rate : 0;
}

function takeInHand(element: u32): void {
  inHand = element;
  image = -1;
  if (load<usize>(paint, TINT)) readCorners(paint + TINT, element, record + TINTS);
  const ofFace = load<usize>(paint, OF_FACE);
  const number = ofFace && element < load<u32>(paint, FACES) ? <i32>load<f32>(ofFace + (element << 2)) : -1;
  if (<u32>number >= load<u32>(paint, MATERIAL_COUNT)) {
    v128.store(record, v128.load32_splat(paint, PLAIN));
    return;
  }
  const material = load<usize>(paint, MATERIALS) + number * MATERIAL_BYTES;
  v128.store(record, f32x4.replace_lane(v128.load(material), 3, 1));
  image = load<i32>(material, IMAGE);
  if (image < 0) return;
  const levels = load<usize>(images + (image << 2));
  // Without texture coordinates, the whole image's mean is the best guess.
  let span = Infinity;
  if (load<usize>(paint, UV)) {
    readCorners(paint + UV, element, record + PLACES);
    span = load<f32>(paint, FOOTPRINT) * texelsPerUnit(element, levels);
  }
  useTexture(levels, load<i32>(material, 16), load<i32>(material, 20), span);
}

/** Takes a face and its texture in hand, and returns the number of its image, or −1. */
export function imageOf(face: u32): i32 {
  takeInHand(face);
  return image;
}

/** Linear red, green and blue. If `unmixed`, a texture gives one of its texels. */
// @inline
export function shade(element: u32, shares: v128, unmixed: i32): v128 {
  if (<i32>element != inHand) takeInHand(element);
  let colour = v128.load(record);
  if (image >= 0) {
    const isMapped = load<usize>(paint, UV) != 0;
    const at = record + PLACES;
    const place = isMapped ? blend(v128.load(at), v128.load(at, 16), v128.load(at, 32), shares) : splat(0);
    const mean = filtered(tables, place);
    colour = mul(colour, unmixed && isMapped ? picked(tables, place, mean) : mean);
  }
  if (!load<usize>(paint, TINT)) return colour;
  const at = record + TINTS;
  return mul(colour, blend(v128.load(at), v128.load(at, 16), v128.load(at, 32), shares));
}
