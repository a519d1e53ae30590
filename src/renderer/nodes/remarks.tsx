import type { ReactNode } from 'react';
import { formatBytes } from '../../core/format-bytes.ts';
import type { GridCost, NodeStatus } from '../engine/node-status.ts';
import { Icon } from '../shell/icon.tsx';

/** From here on a grid's memory is shown as a warning. */
const HEAVY_BYTES = 1e9;

export function Cost({ grid, bytes }: GridCost): ReactNode {
  return (
    <span
      className={`cost ${bytes >= HEAVY_BYTES ? 'heavy' : ''}`}
      data-tip={`Grid\nVoxels along each axis, and the estimated memory.\nVoxel size ${Number(grid.voxelSize.toPrecision(4))}`}
    >
      {grid.size.join(' × ')} · {formatBytes(bytes)}
    </span>
  );
}

export function Remark({ tone, message }: { tone: 'error' | 'warning' | 'info'; message: string }): ReactNode {
  return (
    <p className={`remark ${tone}`}>
      <Icon name={tone} />
      <span>{message}</span>
    </p>
  );
}

export function Problems({ error, warnings }: NodeStatus): ReactNode {
  return (
    <>
      {error && <Remark tone="error" message={error} />}
      {warnings.map((message) => (
        <Remark key={message} tone="warning" message={message} />
      ))}
    </>
  );
}

export function unknownTypeWarning(type: string): string {
  return `This Windvox has no node of type “${type}”. It is kept as it is when you save.`;
}
