import { InputError } from '../../../core/errors.ts';
import { List } from '../list.ts';
import { checkLimit, isCoordinate, quoted } from '../refusals.ts';
import type { Meshes } from './meshes.ts';
import type { Tag } from './tag.ts';

export const CAPS = ['sphere', 'hemisphere', 'butt'] as const;

/** The beams and balls of one mesh, as its file states them. */
export class Lattice {
  /** Two of each for a beam. A cap counts in `CAPS`. */
  readonly ends = new List(Uint32Array, 2);
  readonly radii = new List(Float64Array, 2);
  readonly caps = new List(Uint32Array, 2);
  /** The radius of each listed ball, by its vertex. */
  readonly balls = new Map<number, number>();
  /** The radius of the ball at every other end of a beam, or 0. */
  readonly everyBall: number;
  /** Shorter beams are left out. */
  readonly shortest: number;
  /** The object whose inside or outside is kept. */
  readonly clipping?: { readonly keeps: 'inside' | 'outside'; readonly id: string };
  private readonly radius: number;
  private readonly cap: number;
  private readonly ballRadius: number;
  private readonly hasBalls: boolean;

  constructor(tag: Tag) {
    const [ballMode, keeps] = [tag.attribute('ballmode'), tag.attribute('clippingmode') ?? tag.attribute('clipping')];
    this.radius = radiusOf(tag, 'radius', 0);
    this.cap = capOf(tag, 'cap', 0);
    this.shortest = tag.number('minlength', 0);
    this.ballRadius = radiusOf(tag, 'ballradius', 0);
    this.hasBalls = ballMode === 'all' || ballMode === 'mixed';
    this.everyBall = ballMode === 'all' ? this.ballRadius : 0;
    if (keeps === 'inside' || keeps === 'outside')
      this.clipping = { keeps, id: tag.attribute('clippingmesh')?.trim() ?? '' };
  }

  addBeam(tag: Tag, meshes: Meshes): void {
    const first = radiusOf(tag, 'r1', this.radius);
    this.ends.push(meshes.indexOf(tag, 'v1'));
    this.ends.push(meshes.indexOf(tag, 'v2'));
    this.radii.push(first);
    this.radii.push(radiusOf(tag, 'r2', first));
    this.caps.push(capOf(tag, 'cap1', this.cap));
    this.caps.push(capOf(tag, 'cap2', this.cap));
    checkLimit(this.ends.length / 2, 'segments');
  }

  addBall(tag: Tag, meshes: Meshes): void {
    if (this.hasBalls) this.balls.set(meshes.indexOf(tag, 'vindex'), radiusOf(tag, 'r', this.ballRadius));
  }
}

function radiusOf(tag: Tag, name: string, otherwise: number): number {
  const radius = tag.number(name, otherwise);
  if (!(radius >= 0 && isCoordinate(radius))) throw new InputError(`${radius} is not a radius`);
  return radius;
}

function capOf(tag: Tag, name: string, otherwise: number): number {
  const word = tag.attribute(name);
  // Early files call a sphere round.
  const cap = word === undefined ? otherwise : CAPS.findIndex((known) => known === word.replace('round', 'sphere'));
  if (cap < 0) throw new InputError(`${quoted(word ?? '')} is not a cap of a beam`);
  return cap;
}
