// Moments are summed about the origin in float64, where those of children simply add, and moved to each node's centre.
import { CENTRE, DIAGONAL, MOMENTS, RADIUS, SOURCE_WORDS, type SourceKind } from './layout.ts';
import {
  CHANNEL,
  CHANNELS,
  HIGH,
  LOW,
  setBox,
  setChannel,
  setWeight,
  TOTALS,
  trianglesAsDipoles,
  WEIGHT,
} from './leaf-totals.ts';

// Places in a channel, and the channels of a normal.
const X = 1;
const Y = 2;
const Z = 3;
const XX = 4;
const XY = 5;
const XZ = 6;
const YY = 7;
const YZ = 8;
const ZZ = 9;
const NX = CHANNELS;
const NY = CHANNELS + CHANNEL;
const NZ = CHANNELS + 2 * CHANNEL;

const SMALLEST_DIAGONAL = 1e-12;

/** Running totals over the sources of one node. */
export class Totals {
  private readonly sums = new Float64Array(TOTALS);
  private readonly kind: SourceKind;
  private readonly channels: number;
  private dipoles = new Float64Array(0);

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

  /** Takes the totals of a leaf. */
  setSources(records: Float32Array, first: number, count: number): void {
    const { sums, kind } = this;
    const words = SOURCE_WORDS[kind];
    const start = first * words;
    const end = start + count * words;
    setBox(sums, records, start, end, kind === 'triangles' ? 4 : words);
    if (kind !== 'triangles') return this.setPoints(records, start, end, words);
    const length = 3 * count * SOURCE_WORDS.dipoles;
    if (this.dipoles.length < length) this.dipoles = new Float64Array(length);
    trianglesAsDipoles(records, start, end, this.dipoles);
    this.setPoints(this.dipoles, 0, length, SOURCE_WORDS.dipoles);
  }

  private setPoints(records: Float32Array | Float64Array, start: number, end: number, words: number): void {
    setWeight(this.sums, records, start, end, words);
    for (let channel = 0; channel < this.channels; channel++)
      setChannel(this.sums, channel, records, start, end, words);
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
}

/** Turns a channel's integrals of powers of p into those of p − centre. */
function moveToCentre(sums: Float64Array, at: number, nodes: Float32Array, centre: number): void {
  const x = nodes[centre];
  const y = nodes[centre + 1];
  const z = nodes[centre + 2];
  const movedX = sums[at + X] - x * sums[at];
  const movedY = sums[at + Y] - y * sums[at];
  const movedZ = sums[at + Z] - z * sums[at];
  sums[at + XX] -= x * (movedX + sums[at + X]);
  sums[at + XY] -= x * movedY + y * sums[at + X];
  sums[at + XZ] -= x * movedZ + z * sums[at + X];
  sums[at + YY] -= y * (movedY + sums[at + Y]);
  sums[at + YZ] -= y * movedZ + z * sums[at + Y];
  sums[at + ZZ] -= z * (movedZ + sums[at + Z]);
  sums[at + X] = movedX;
  sums[at + Y] = movedY;
  sums[at + Z] = movedZ;
}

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
