import { formatCount } from '../../core/format-count.ts';
import { choice, defineNode, integer, number, volume } from '../define-node.ts';

export const separatePiecesNode = defineNode({
  id: 'separate-pieces',
  label: 'Separate Pieces',
  category: 'Volume',
  keywords: 'islands loose parts debris components',
  description: 'Splits a solid into its loose pieces, and keeps the largest or those over a size.',
  inputs: { volume: volume() },
  outputs: { volume: volume({ label: 'Kept' }), rest: volume({ description: 'The pieces that were not kept.' }) },
  parameters: {
    keep: choice({
      choices: ['largest', 'over-size'],
      default: 'largest',
      description: 'A number of the largest pieces, or every piece over a size.',
    }),
    count: integer({ default: 1, min: 1, when: { keep: ['largest'] }, description: 'How many pieces to keep.' }),
    size: number({
      default: 0,
      min: 0,
      unit: 'units',
      zero: 'automatic',
      when: { keep: ['over-size'] },
      description: 'A piece stays if it holds as much as a cube with this side. Automatic is three voxels.',
    }),
  },
  async evaluate(inputs, { keep, count, size }, { compute, task }) {
    const { asDistance } = await import('../../volume/ops/redistance.ts');
    const { findPieces, keepPieces, largestPieces } = await import('../../volume/ops/pieces.ts');
    const { kind, grid, channels, source } = inputs.volume;
    const distances = await asDistance(inputs.volume, task.part(0, 0.1), compute.voxels);
    const solid = { ...distances, channels, source: kind === 'sdf' ? source : undefined };
    const pieces = await findPieces(solid, task.part(0.1, 0.2));
    const kept =
      keep === 'largest'
        ? largestPieces(pieces, count, 0)
        : largestPieces(pieces, Infinity, (size / grid.voxelSize || 3) ** 3);
    const found = pieces.voxels.length;
    task.count('pieces', found);
    if (kept.size > 0)
      task.note(`Kept ${formatCount(kept.size)} of ${formatCount(found)} ${found > 1 ? 'pieces' : 'piece'}`);
    else task.warn(`The volume is empty: ${found > 0 ? 'no piece is that large' : 'so is its input'}`);
    return {
      volume: await keepPieces(solid, pieces, (piece) => kept.has(piece), compute.voxels, task.part(0.2, 0.6)),
      rest: await keepPieces(solid, pieces, (piece) => !kept.has(piece), compute.voxels, task.part(0.6, 1)),
    };
  },
});
