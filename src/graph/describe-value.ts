import type { Value } from './define-node.ts';

// Not by `toLocaleString`, whose first call loads tables that would slow every start of the command line.
const counted = (count: number, noun: string): string =>
  `${String(count).replaceAll(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
const rounded = (value: number): number => Number(value.toPrecision(6));
const listed = (title: string, named: readonly { name: string }[] = []): string[] => {
  const names = named.map(({ name }) => name).filter((name) => !name.startsWith('.'));
  return names.length > 0 ? [`${title}: ${[...new Set(names)].slice(0, 12).join(', ')}`] : [];
};

/** What a socket carries, in a line. It reads no element, so it costs nothing. */
export function describeValue(value: Value): string {
  if (typeof value === 'number') return String(rounded(value));
  if ('length' in value) return value.map(rounded).join(', ');
  if ('sample' in value) return `A field of ${value.quantity}${value.width > 1 ? `, ${value.width} numbers wide` : ''}`;
  if ('slots' in value) {
    const { size, voxelSize } = value.grid;
    const voxels = `${size.join(' × ')} voxels of ${rounded(voxelSize)}`;
    return [`${value.kind}, ${voxels}`, ...listed('Channels', value.channels)].join(' · ');
  }
  const counts = [
    counted(value.positions.length / 3, 'point'),
    ...(value.triangles.length > 0 ? [counted(value.triangles.length / 3, 'triangle')] : []),
    ...(value.segments.length > 0 ? [counted(value.segments.length / 2, 'segment')] : []),
  ];
  return [counts.join(', '), ...listed('Attributes', value.attributes)].join(' · ');
}
