import { extensionOf } from '../../formats/read/formats.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { own } from '../../graph/own.ts';
import { pathsOf } from '../../graph/paths.ts';

/** What one unit of the geometry may be said to be. */
export const LENGTH_UNITS: Readonly<Record<string, { readonly name: string; readonly metres: number }>> = {
  m: { name: 'Metre', metres: 1 },
  cm: { name: 'Centimetre', metres: 0.01 },
  mm: { name: 'Millimetre', metres: 0.001 },
  in: { name: 'Inch', metres: 0.0254 },
};

const METRES = { km: 1000, m: 1, cm: 0.01, mm: 0.001, um: 1e-6, µm: 1e-6, in: 0.0254, '"': 0.0254, ft: 0.3048 };
const DEGREES = { '°': 1, d: 1, deg: 1, degrees: 1, r: 180 / Math.PI, rad: 180 / Math.PI, turn: 360, turns: 360 };

/** Files for printing are nearly always in millimetres. glTF is in metres, and Blender takes the others so. */
export function guessedUnit(expanded: GraphDocument): string {
  const first = pathsOf(expanded).find(({ parameter }) => parameter.access === 'read');
  const printed = first && ['stl', '3mf'].includes(extensionOf(first.path));
  const scale = first && expanded.nodes[first.node].parameters?.scale;
  const metres = (printed ? 0.001 : 1) / (typeof scale === 'number' ? scale : 1);
  const near = (unit: string): boolean => Math.abs(LENGTH_UNITS[unit].metres / metres - 1) < 0.01;
  return Object.keys(LENGTH_UNITS).find(near) ?? 'm';
}

export function namesRealLength(text: string): boolean {
  return (text.toLowerCase().match(/[a-zµ]+|"/g) ?? []).some((word) => own(METRES, word) !== undefined);
}

/** The sizes that a length may be typed in terms of. */
export interface Scales {
  /** One of `LENGTH_UNITS`. */
  readonly unit: string;
  readonly voxel?: number;
  /** The longest side of the model in view. */
  readonly model?: number;
}

/** What may follow a number that is typed for a parameter in `unit`, and the factor that it stands for. */
export function unitsFor(unit: string | undefined, scales: Scales): Record<string, number> {
  if (unit === 'degrees') return DEGREES;
  const { voxel, model } = scales;
  const real = Object.entries(METRES).map(
    ([name, metres]) => [name, metres / LENGTH_UNITS[scales.unit].metres] as const,
  );
  const lengths = { ...Object.fromEntries(real), ...(voxel && { vx: voxel }), ...(model && { '%': model / 100 }) };
  if (unit === 'units') return { ...lengths, units: 1 };
  if (unit !== 'voxels') return { '%': 0.01, k: 1000, ...(unit && { [unit.toLowerCase()]: 1 }) };
  return {
    ...(voxel && Object.fromEntries(real.map(([name, size]) => [name, size / voxel]))),
    vx: 1,
    voxels: 1,
    k: 1000,
  };
}
