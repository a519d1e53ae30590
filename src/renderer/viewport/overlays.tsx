import type { ReactElement } from 'react';
import type { SlicePreview } from '../../engine/preview/protocol.ts';
import { describeValue, formatCoordinate, formatValue } from './colour-scale.ts';
import { floorStep } from './floor.ts';
import type { Shown } from './shown.ts';
import type { Probe } from './stage.ts';
import type { Previews, ShownScene } from './view-store.ts';

interface CaptionProps {
  readonly scene: ShownScene;
  readonly activity: Previews['activity'];
  readonly onResume: () => void;
}

export function Caption({ scene, activity, onResume }: CaptionProps): ReactElement {
  const { caption, bounds, voxelSize, enclosed, heldTo, askedResolution } = scene;
  const lengths = [
    enclosed && `${heldTo === undefined ? '' : 'About '}${formatValue(enclosed, heldTo === undefined ? 4 : 2)} units³`,
    voxelSize && `Voxel ${formatValue(voxelSize)}`,
    bounds && `Floor grid ${formatValue(floorStep(bounds))}`,
  ];
  return (
    <div className="viewport-caption">
      <strong>{caption}</strong>
      <span>{lengths.filter(Boolean).join(' · ')}</span>
      {heldTo !== undefined && (
        <span className="viewport-coarse">
          Preview at {heldTo} of {askedResolution}
          {activity === 'working' && ', sharpening…'}
        </span>
      )}
      {activity === 'stopped' && (
        <button type="button" className="button" onClick={onResume}>
          Resume preview
        </button>
      )}
    </div>
  );
}

/** Why the picture is missing or out of date, if it is. */
export function messageOf(
  { scene, failure, notice, activity }: Previews,
  shown: Shown,
  viewing: boolean,
): string | undefined {
  if (!viewing) return 'Drop a mesh here, or Ctrl-Shift-click a node to view it.';
  if (failure) return failure;
  if (notice && (shown.slice || shown.defects || shown.decisions)) return notice;
  if (!scene) return activity === 'stopped' ? 'Cancelled.' : undefined;
  if (!scene.empty || activity === 'working') return undefined;
  return scene.type === 'volume' ? 'No voxel is inside.' : 'This geometry is empty.';
}

/** A card beside the pointer. */
export function Readout({
  title,
  detail,
  x,
  y,
}: {
  title: string;
  detail: string;
  x: number;
  y: number;
}): ReactElement {
  return (
    <div
      className="viewport-card viewport-readout"
      role="tooltip"
      style={{ left: `min(${x + 14}px, 100% - 230px)`, top: `min(${y + 16}px, 100% - 50px)` }}
    >
      <strong>{title}</strong>
      <span className="viewport-number">{detail}</span>
    </div>
  );
}

export function ProbeReadout({
  slice,
  probe,
  x,
  y,
}: {
  slice: SlicePreview;
  probe: Probe;
  x: number;
  y: number;
}): ReactElement {
  const place = probe.point.map((value) => formatCoordinate(value, probe.step)).join(', ');
  return <Readout title={describeValue(slice, probe.value)} detail={place} x={x} y={y} />;
}
