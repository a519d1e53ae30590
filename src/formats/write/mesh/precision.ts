import { boundsOfPoints, longestSide } from '../../../geometry/bounds.ts';

/** Whether float32 keeps these points to about a millionth of their extent. At survey coordinates it does not. */
export function fitsFloat32(positions: Float64Array): boolean {
  if (positions.length === 0) return true;
  const bounds = boundsOfPoints(positions);
  return Math.max(...bounds.min.map(Math.abs), ...bounds.max.map(Math.abs)) <= 16 * longestSide(bounds);
}
