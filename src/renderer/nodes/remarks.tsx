import type { ReactNode } from 'react';
import { formatBytes } from '../../core/format-bytes.ts';
import type { GridCost, Remark } from '../engine/node-status.ts';
import { worded, type Worded } from '../engine/remedies.ts';
import { Icon } from '../shell/icon.tsx';
import { attempt, type Action } from '../state/overlays.ts';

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

export function Said({ tone, text, action }: Worded & Pick<Remark, 'tone'>): ReactNode {
  return (
    <div className={`remark ${tone}`}>
      <Icon name={tone} />
      <span>{text}</span>
      {action && <ActionButton action={action} />}
    </div>
  );
}

export function ActionButton({ action }: { action: Action }): ReactNode {
  return (
    <button className="button nodrag" onClick={() => attempt(() => action.run())}>
      {action.label}
    </button>
  );
}

/** Each with the button that takes its advice. */
export function Remarks({ remarks }: { remarks: readonly Remark[] }): ReactNode {
  return remarks.map((remark) => <Said key={remark.node + remark.message} tone={remark.tone} {...worded(remark)} />);
}

export function unknownTypeWarning(type: string): string {
  return `This Windvox has no node of type “${type}”. It is kept as it is when you save.`;
}
