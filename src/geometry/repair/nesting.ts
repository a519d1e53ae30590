import type { Nesting, Rays } from '../../compute/repair-kernels.ts';
import type { Vec3 } from '../../core/vector.ts';
import type { ShellFaces, Shells } from './shells.ts';

/** A part sticks out first at its furthest corners, so a closed shell is also tested there, both ways along these. */
const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 1],
  [1, 1, -1],
  [1, -1, 1],
  [-1, 1, 1],
];
const SAMPLES = 12;
/** Among more shells than this, as in a foam, each is tested at fewer points. */
const MANY_SHELLS = 1000;

export interface ShellNesting extends Pick<Nesting, 'add'> {
  /** A closed shell must lie in the solid wholly, and an open one mostly. */
  surroundingsOf(shell: number, onlyInsideOut: boolean): Promise<number>;
}

/** For the shells that enclose a volume. */
export async function nestingOf(
  { count, outward, rims, areas }: Shells,
  faces: ShellFaces,
  rays: Rays,
): Promise<ShellNesting> {
  const brief = count > MANY_SHELLS;
  const isClosed = (shell: number): boolean => outward[shell] !== 0 && rims[shell] === 0;
  const counts = new Uint32Array(count).map((_, shell) =>
    outward[shell] === 0 ? 0 : !brief ? SAMPLES : isClosed(shell) ? 0 : 4,
  );
  const nesting = await rays.nestingOf({ ...faces, areas, counts }, brief ? AXES.slice(0, 3) : AXES, isClosed);
  return {
    ...nesting,
    surroundingsOf: (shell, onlyInsideOut) =>
      nesting.surroundingsOf(shell, isClosed(shell) ? 0 : counts[shell] / 4, onlyInsideOut),
  };
}
