// Moments are summed about the origin in float64, where those of children simply add, and moved to each node's centre.
import { CENTRE, DIAGONAL, MOMENTS, RADIUS, SOURCE_WORDS, type SourceKind } from './layout.ts';

// Places in a node's totals.
const LOW = 0;
const HIGH = 3;
/** Σ |m|, then Σ |m| p. */
const WEIGHT = 6;
/** For the mass, or for each component of area × normal: its integrals of 1, x, y, z, xx, xy, xz, yy, yz, zz. */
const CHANNELS = 10;
const CHANNEL = 10;
const TOTALS = CHANNELS + 3 * CHANNEL;

const SMALLEST_DIAGONAL = 1e-12;

/** Running totals over the sources of one node. */
export class Totals {
  private readonly sums = new Float64Array(TOTALS);
  private readonly kind: SourceKind;
  private readonly channels: number;
  /** The means of xx, xy, xz, yy, yz and zz over one source. */
  private readonly squares = new Float64Array(6);

  constructor(kind: SourceKind) {
    this.kind = kind;
    this.channels = kind === 'masses' ? 1 : 3;
  }

  clear(): void {
    const { sums } = this;
    for (let i = WEIGHT; i < TOTALS; i++) sums[i] = 0;
    for (let axis = 0; axis < 3; axis++) {
      sums[LOW + axis] = Infinity;
      sums[HIGH + axis] = -Infinity;
    }
  }

  add({ sums: other }: Totals): void {
    const { sums } = this;
    for (let axis = 0; axis < 3; axis++) {
      sums[LOW + axis] = Math.min(sums[LOW + axis], other[LOW + axis]);
      sums[HIGH + axis] = Math.max(sums[HIGH + axis], other[HIGH + axis]);
    }
    for (let i = WEIGHT, end = CHANNELS + this.channels * CHANNEL; i < end; i++) sums[i] += other[i];
  }

  addSources(records: Float32Array, first: number, count: number): void {
    const words = SOURCE_WORDS[this.kind];
    for (let at = first * words, end = at + count * words; at < end; at += words) {
      if (this.kind === 'triangles') this.addTriangle(records, at);
      else this.addPoint(records, at);
    }
  }

  /** Writes the node's floats. It spends the totals, so add them to the parent's first. */
  write(nodes: Float32Array, at: number, order: number): void {
    const { sums } = this;
    let diagonal = 0;
    let radius = 0;
    for (let axis = 0; axis < 3; axis++) {
      const low = sums[LOW + axis];
      const high = sums[HIGH + axis];
      nodes[at + CENTRE + axis] = sums[WEIGHT] > 0 ? sums[WEIGHT + 1 + axis] / sums[WEIGHT] : (low + high) / 2;
      const reach = Math.max(high - nodes[at + CENTRE + axis], nodes[at + CENTRE + axis] - low);
      diagonal += (high - low) * (high - low);
      radius += reach * reach;
    }
    nodes[at + DIAGONAL] = Math.max(Math.sqrt(diagonal), SMALLEST_DIAGONAL);
    nodes[at + RADIUS] = Math.sqrt(radius);
    for (let channel = 0; channel < this.channels; channel++)
      moveToCentre(sums, CHANNELS + channel * CHANNEL, nodes, at + CENTRE);
    if (this.kind === 'masses') writeMassSeries(sums, nodes, at + MOMENTS, order);
    else writeDipoleSeries(sums, nodes, at + MOMENTS, order);
  }

  private addPoint(records: Float32Array, at: number): void {
    const { sums, squares } = this;
    const x = records[at];
    const y = records[at + 1];
    const z = records[at + 2];
    widen(sums, records, at);
    addWeight(sums, Math.abs(records[at + 3]), x, y, z);
    squares[0] = x * x;
    squares[1] = x * y;
    squares[2] = x * z;
    squares[3] = y * y;
    squares[4] = y * z;
    squares[5] = z * z;
    const strengths = at + (this.channels === 1 ? 3 : 4);
    for (let channel = 0; channel < this.channels; channel++)
      addToChannel(sums, CHANNELS + channel * CHANNEL, records[strengths + channel], x, y, z, squares);
  }

  private addTriangle(records: Float32Array, at: number): void {
    const { sums, squares } = this;
    for (let corner = 0; corner < 3; corner++) widen(sums, records, at + 4 * corner);
    const x = (records[at] + records[at + 4] + records[at + 8]) / 3;
    const y = (records[at + 1] + records[at + 5] + records[at + 9]) / 3;
    const z = (records[at + 2] + records[at + 6] + records[at + 10]) / 3;
    // Over a triangle, the mean of uv is (Σ corners' uv + 9 × the centroid's uv) / 12.
    squares[0] = cornerProducts(records, at, at) + 0.75 * x * x;
    squares[1] = cornerProducts(records, at, at + 1) + 0.75 * x * y;
    squares[2] = cornerProducts(records, at, at + 2) + 0.75 * x * z;
    squares[3] = cornerProducts(records, at + 1, at + 1) + 0.75 * y * y;
    squares[4] = cornerProducts(records, at + 1, at + 2) + 0.75 * y * z;
    squares[5] = cornerProducts(records, at + 2, at + 2) + 0.75 * z * z;
    let areaSquared = 0;
    for (let channel = 0; channel < 3; channel++) {
      const strength = records[at + 3 + 4 * channel] / 2;
      areaSquared += strength * strength;
      addToChannel(sums, CHANNELS + channel * CHANNEL, strength, x, y, z, squares);
    }
    addWeight(sums, Math.sqrt(areaSquared), x, y, z);
  }
}

function cornerProducts(records: Float32Array, u: number, v: number): number {
  return (records[u] * records[v] + records[u + 4] * records[v + 4] + records[u + 8] * records[v + 8]) / 12;
}

function widen(sums: Float64Array, records: Float32Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const value = records[at + axis];
    if (value < sums[LOW + axis]) sums[LOW + axis] = value;
    if (value > sums[HIGH + axis]) sums[HIGH + axis] = value;
  }
}

function addWeight(sums: Float64Array, weight: number, x: number, y: number, z: number): void {
  sums[WEIGHT] += weight;
  sums[WEIGHT + 1] += weight * x;
  sums[WEIGHT + 2] += weight * y;
  sums[WEIGHT + 3] += weight * z;
}

function addToChannel(
  sums: Float64Array,
  at: number,
  strength: number,
  x: number,
  y: number,
  z: number,
  squares: Float64Array,
): void {
  sums[at] += strength;
  sums[at + 1] += strength * x;
  sums[at + 2] += strength * y;
  sums[at + 3] += strength * z;
  for (let i = 0; i < 6; i++) sums[at + 4 + i] += strength * squares[i];
}

/** Turns a channel's integrals of powers of p into those of p − centre. */
function moveToCentre(sums: Float64Array, at: number, nodes: Float32Array, centre: number): void {
  for (let u = 0, square = at + 4; u < 3; u++) {
    for (let v = u; v < 3; v++, square++) {
      const centreU = nodes[centre + u];
      const centreV = nodes[centre + v];
      sums[square] += centreU * (centreV * sums[at] - sums[at + 1 + v]) - centreV * sums[at + 1 + u];
    }
  }
  for (let u = 0; u < 3; u++) sums[at + 1 + u] -= nodes[centre + u] * sums[at];
}

// Places in a channel, and the channels of a normal.
const [X, Y, Z, XX, XY, XZ, YY, YZ, ZZ] = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const [NX, NY, NZ] = [CHANNELS, CHANNELS + CHANNEL, CHANNELS + 2 * CHANNEL];

function writeMassSeries(sums: Float64Array, nodes: Float32Array, at: number, order: number): void {
  nodes[at++] = sums[CHANNELS];
  if (order < 1) return;
  for (let i = X; i <= Z; i++) nodes[at++] = sums[CHANNELS + i];
  if (order < 2) return;
  nodes[at++] = (sums[CHANNELS + XX] + sums[CHANNELS + YY] + sums[CHANNELS + ZZ]) / 2;
  for (let i = XX; i <= ZZ; i++) nodes[at++] = sums[CHANNELS + i] * (i === XX || i === YY || i === ZZ ? 0.5 : 1);
}

/** The series of n·(d + δ) / |d + δ|³ in δ, gathered by powers of d. */
function writeDipoleSeries(sums: Float64Array, nodes: Float32Array, at: number, order: number): void {
  nodes[at++] = sums[NX];
  nodes[at++] = sums[NY];
  nodes[at++] = sums[NZ];
  if (order < 1) return;
  // n·δ / R³ − 3 (n·d)(δ·d) / R⁵
  nodes[at++] = sums[NX + X] + sums[NY + Y] + sums[NZ + Z];
  nodes[at++] = -3 * sums[NX + X];
  nodes[at++] = -3 * (sums[NX + Y] + sums[NY + X]);
  nodes[at++] = -3 * (sums[NX + Z] + sums[NZ + X]);
  nodes[at++] = -3 * sums[NY + Y];
  nodes[at++] = -3 * (sums[NY + Z] + sums[NZ + Y]);
  nodes[at++] = -3 * sums[NZ + Z];
  if (order < 2) return;
  // −(3 (n·δ)(δ·d) + 1.5 |δ|² n·d) / R⁵
  nodes[at++] = -3 * (sums[NX + XX] + sums[NY + XY] + sums[NZ + XZ]) - 1.5 * trace(sums, NX);
  nodes[at++] = -3 * (sums[NX + XY] + sums[NY + YY] + sums[NZ + YZ]) - 1.5 * trace(sums, NY);
  nodes[at++] = -3 * (sums[NX + XZ] + sums[NY + YZ] + sums[NZ + ZZ]) - 1.5 * trace(sums, NZ);
  // 7.5 (n·d)(δ·d)² / R⁷
  nodes[at++] = 7.5 * sums[NX + XX];
  nodes[at++] = 7.5 * (2 * sums[NX + XY] + sums[NY + XX]);
  nodes[at++] = 7.5 * (2 * sums[NX + XZ] + sums[NZ + XX]);
  nodes[at++] = 7.5 * (2 * sums[NY + XY] + sums[NX + YY]);
  nodes[at++] = 15 * (sums[NX + YZ] + sums[NY + XZ] + sums[NZ + XY]);
  nodes[at++] = 7.5 * (2 * sums[NZ + XZ] + sums[NX + ZZ]);
  nodes[at++] = 7.5 * sums[NY + YY];
  nodes[at++] = 7.5 * (2 * sums[NY + YZ] + sums[NZ + YY]);
  nodes[at++] = 7.5 * (2 * sums[NZ + YZ] + sums[NY + ZZ]);
  nodes[at] = 7.5 * sums[NZ + ZZ];
}

function trace(sums: Float64Array, channel: number): number {
  return sums[channel + XX] + sums[channel + YY] + sums[channel + ZZ];
}
