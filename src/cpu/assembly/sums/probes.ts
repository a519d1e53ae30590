// A smooth field over the box around four packets, from its values at the box's centre, six points on its axes and
// eight on its diagonals. The probes are a packet of their own.
import { add, dot, least, most, mul, splat, sub } from '../shared/lanes';
import { beginPacket, leastLane, PACKET_BYTES, PATH, RUN, SUM, X, Y, Z } from './packet';
import { addToSum } from './runs';

/** Where probes lie, as shares of the way from the centre to a face and to a corner. */
const ON_AXIS: f32 = 0.87;
const ON_DIAGONAL: f32 = 0.75;

// Lanes 0–7 are the diagonals, with bit 0 for +x, 1 for +y and 2 for +z. Lanes 8–13 are −x, +x, −y, +y, −z, +z.
const AXES: u32 = 8;
const CENTRE: u32 = 14;
/** The box's half sides are kept in a field that Barnes-Hut does not use. */
const HALF_SIDES: usize = PATH;

export function placeProbes(packets: usize, probes: usize): void {
  beginPacket(probes, 16, 15);
  for (let axis: u32 = 0; axis < 3; axis++) {
    const field = X + (Y - X) * axis;
    let low = v128.load(packets + field);
    let high = low;
    for (let packet = packets; packet < probes; packet += PACKET_BYTES) {
      for (let quad = packet; quad < packet + 64; quad += 16) {
        low = least(low, v128.load(quad + field));
        high = most(high, v128.load(quad + field));
      }
    }
    const half = (-leastLane(f32x4.neg(high)) - leastLane(low)) / 2;
    const centre = leastLane(low) + half;
    store<f32>(probes + 4 * axis, half, HALF_SIDES);
    for (let lane: u32 = 0; lane < 16; lane++) {
      const side: f32 = (lane >> axis) & 1 ? ON_DIAGONAL : -ON_DIAGONAL;
      store<f32>(probes + field + 4 * lane, lane < AXES ? centre + side * half : centre);
    }
    store<f32>(probes + field + 4 * (AXES + 2 * axis), centre - ON_AXIS * half);
    store<f32>(probes + field + 4 * (AXES + 2 * axis + 1), centre + ON_AXIS * half);
  }
}

// @inline
function halfSide(probes: usize, axis: u32): f32 {
  return load<f32>(probes + 4 * axis, HALF_SIDES);
}

// @inline
function centreOf(probes: usize, field: usize): f32 {
  return load<f32>(probes + field + 4 * CENTRE);
}

export function probedRadius(probes: usize): f32 {
  const x = halfSide(probes, 0);
  const y = halfSide(probes, 1);
  const z = halfSide(probes, 2);
  return sqrt<f32>(x * x + y * y + z * z);
}

// @inline
export function squaredDistanceFromProbes(probes: usize, node: usize): f32 {
  const x = load<f32>(node) - centreOf(probes, X);
  const y = load<f32>(node, 4) - centreOf(probes, Y);
  const z = load<f32>(node, 8) - centreOf(probes, Z);
  return x * x + y * y + z * z;
}

/** A probe's sum less the centre's. */
// @inline
function riseAt(probes: usize, lane: u32): f32 {
  return load<f32>(probes + 4 * lane, SUM) - centreOf(probes, SUM);
}

/** The mean over the diagonals of the rise times the product of the signs along the axes in `axes`, a bit for each. */
function oddPart(probes: usize, axes: u32): f32 {
  let sum: f32 = 0;
  for (let lane: u32 = 0; lane < 8; lane++)
    sum += select<f32>(-riseAt(probes, lane), riseAt(probes, lane), popcnt(~lane & axes) & 1);
  return sum / 8;
}

// @inline
function slope(probes: usize, axis: u32): f32 {
  return (riseAt(probes, AXES + 2 * axis + 1) - riseAt(probes, AXES + 2 * axis)) / (ON_AXIS * 2);
}

// @inline
function curve(probes: usize, axis: u32): v128 {
  return splat((riseAt(probes, AXES + 2 * axis + 1) + riseAt(probes, AXES + 2 * axis)) / (ON_AXIS * ON_AXIS * 2));
}

/** How the slope along an axis grows with the squared distance from it. */
// @inline
function flare(probes: usize, axis: u32): v128 {
  return splat((oddPart(probes, 1 << axis) / ON_DIAGONAL - slope(probes, axis)) / (ON_DIAGONAL * ON_DIAGONAL * 2));
}

/** Takes a coordinate's distance from the centre to −1..1. */
// @inline
function scaleOf(probes: usize, axis: u32): v128 {
  const half = halfSide(probes, axis);
  return splat(half > 1e-30 ? f32(1) / half : 0);
}

export function addInterpolated(packets: usize, probes: usize): void {
  const squared = ON_DIAGONAL * ON_DIAGONAL;
  const slopeX = splat(slope(probes, 0)),
    slopeY = splat(slope(probes, 1)),
    slopeZ = splat(slope(probes, 2));
  const curveX = curve(probes, 0),
    curveY = curve(probes, 1),
    curveZ = curve(probes, 2);
  const flareX = flare(probes, 0),
    flareY = flare(probes, 1),
    flareZ = flare(probes, 2);
  const scaleX = scaleOf(probes, 0),
    scaleY = scaleOf(probes, 1),
    scaleZ = scaleOf(probes, 2);
  const xy = splat(oddPart(probes, 3) / squared),
    xz = splat(oddPart(probes, 5) / squared),
    yz = splat(oddPart(probes, 6) / squared);
  const xyz = splat(oddPart(probes, 7) / (squared * ON_DIAGONAL));
  for (let packet = packets; packet < probes; packet += PACKET_BYTES) {
    for (let quad = packet; quad < packet + 64; quad += 16) {
      const x = mul(sub(v128.load(quad, X), splat(centreOf(probes, X))), scaleX);
      const y = mul(sub(v128.load(quad, Y), splat(centreOf(probes, Y))), scaleY);
      const z = mul(sub(v128.load(quad, Z), splat(centreOf(probes, Z))), scaleZ);
      const xx = mul(x, x),
        yy = mul(y, y),
        zz = mul(z, z);
      const overX = add(slopeX, dot(curveX, flareX, add(xy, mul(xyz, z)), x, add(yy, zz), y));
      const overY = add(slopeY, dot(curveY, flareY, yz, y, add(xx, zz), z));
      const overZ = add(slopeZ, dot(curveZ, flareZ, xz, z, add(xx, yy), x));
      v128.store(quad, add(splat(centreOf(probes, SUM)), dot(x, y, z, overX, overY, overZ)), RUN);
    }
    addToSum(packet, RUN);
  }
}
