import { useEffect, useLayoutEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { ChamberPreview } from '../../engine/preview/protocol.ts';
import { Spreadsheet } from '../spreadsheet/spreadsheet.tsx';
import { activeNode, expandedOf, selectExpanded, useDocument } from '../state/document.ts';
import { AxesGizmo } from './axes-gizmo.tsx';
import { chamberOn, overrule } from './decisions/chambers.ts';
import { ChamberReadout, DecisionsList, Pins } from './decisions/decisions-list.tsx';
import { previewer } from './follow-viewed.ts';
import { FrameBar } from './frame-bar.tsx';
import { ColouringLegend, DefectsLegend, SliceLegend } from './legends.tsx';
import { Caption, messageOf, ProbeReadout } from './overlays.tsx';
import { pick } from './pick.ts';
import { BoxHandles } from './placing/box-handles.tsx';
import { useDrag } from './placing/drag.ts';
import { DragGuides, Gizmo } from './placing/gizmo.tsx';
import { gridBoxOf } from './placing/grid-box.ts';
import { useBodies } from './placing/use-bodies.ts';
import { PlaneBar, PlaneHandle } from './plane-controls.tsx';
import type { ViewportProps } from './props.ts';
import { resolveOptions } from './shown.ts';
import { Toolbar } from './toolbar.tsx';
import { usePointer, type Place } from './use-pointer.ts';
import { useScale } from './use-scale.ts';
import { useStage } from './use-stage.ts';
import { useView } from './view.ts';
import { useOptions, usePreviews } from './view-store.ts';
import './viewport.css';

const NO_WEBGL = 'The viewport needs WebGL 2, which is not available here. Editing and exporting still work.';

/** Shows the viewed output. It fills its parent. */
export function Viewport(props: ViewportProps): ReactElement {
  const { viewed } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const { stage, pose, unavailable } = useStage(canvas);
  const previews = usePreviews();
  const { scene, defects } = previews;
  // The same object unless a value differs: drawing a fine surface again would hold up the next preview.
  const shown = useOptions(useShallow((options) => resolveOptions(options, scene)));
  const frame = useOptions((options) => options.frame);
  const slice = shown.slice && previews.slice?.axis === shown.axis ? previews.slice : undefined;
  const scale = useScale(slice);
  const decisions = shown.decisions ? previews.decisions : undefined;

  const drag = useDrag((state) => state.drag);
  const { grip, pivot, ghosts } = useBodies(props, scene?.bounds);
  const hold =
    grip && pivot && pose && canvas.current ? { grip, pivot, lens: pose.lens, canvas: canvas.current } : undefined;
  const [graph, active] = [useDocument(expandedOf), useDocument(activeNode)];
  const gridBox = useMemo(() => viewed && gridBoxOf(graph, viewed, active), [graph, viewed, active]);
  useLayoutEffect(() => useView.setState({ hold, gridBox }));

  const chamberAt = (place: Place): ChamberPreview | undefined =>
    pose && decisions && chamberOn(pose.lens.ray(place), decisions.chambers, pose.keeps);
  function click(place: Place): void {
    const clicked = chamberAt(place);
    if (clicked) return overrule(clicked);
    const targets = ghosts.map(({ node, ghost, matrix }) => ({ thing: node, drawing: ghost.drawing, matrix }));
    const node = pose && pick(pose.lens.ray(place), targets);
    if (node !== undefined) selectExpanded(node);
  }
  const { pointer, listeners } = usePointer(slice !== undefined || decisions !== undefined, click);
  const [listed, setListed] = useState<ChamberPreview>();
  const pointed = useMemo(() => pointer && chamberAt(pointer), [pointer, decisions, pose]);
  const chamber = pointed ?? listed;

  const steady = drag !== undefined;
  useEffect(
    () => stage?.show({ shown, scene, defects, decisions, chamber, ghosts, slice, scale, steady }),
    [stage, shown, scene, defects, decisions, chamber, ghosts, slice, scale, steady],
  );

  const probe = pointer && stage?.probe(pointer.x, pointer.y);
  const result = scene?.layers.find(({ role }) => role === 'result')?.drawing;
  const isPainted = shown.colour && result?.paint !== undefined;
  const colouring = shown.result && result?.type === 'geometry' && !isPainted ? result.colouring : undefined;
  const message = unavailable ? NO_WEBGL : messageOf(previews, shown, viewed !== undefined);

  return (
    <div
      className="viewport"
      data-preview={scene?.serial ?? 0}
      data-activity={previews.activity}
      data-stale={previews.failure !== undefined}
    >
      <Toolbar shown={shown} scene={scene} />
      <div className="viewport-panes">
        {shown.spreadsheet && <Spreadsheet />}
        <div className="viewport-body" {...listeners.body}>
          <canvas
            ref={canvas}
            tabIndex={0}
            aria-label={`3D view${scene ? `: ${scene.caption}` : ''}`}
            style={{ cursor: pointed && 'pointer' }}
            {...listeners.canvas}
          />
          {pose && gridBox?.box && <BoxHandles node={gridBox.node} box={gridBox.box} lens={pose.lens} />}
          {pose && decisions && <Pins decisions={decisions} lens={pose.lens} />}
          {hold?.grip.chosen && !drag && !(gridBox?.box && gridBox.node === active) && <Gizmo hold={hold} />}
          <div className="viewport-top">
            {scene && <Caption scene={scene} activity={previews.activity} onResume={() => previewer.resume()} />}
            {shown.defects && defects && <DefectsLegend defects={defects} hidden={shown.hiddenDefects} />}
            {decisions && <DecisionsList decisions={decisions} pointed={chamber} onPoint={setListed} />}
          </div>
          {pose && <AxesGizmo axes={pose.axes} />}
          {pose?.handle && <PlaneHandle handle={pose.handle} depth={shown.depth} />}
          <div className="viewport-bottom">
            {colouring && <ColouringLegend colouring={colouring} />}
            {slice && scale && <SliceLegend slice={slice} scale={scale} />}
            {scene?.frames && <FrameBar frames={scene.frames} frame={frame} />}
            {scene?.bounds && (shown.slice || shown.cutaway) && (
              <PlaneBar shown={shown} bounds={scene.bounds} modes={scene.has.slices} />
            )}
          </div>
          {message && <p className="viewport-card viewport-message">{message}</p>}
          {pose && drag && <DragGuides drag={drag} lens={pose.lens} />}
          {pointer && pointed && <ChamberReadout chamber={pointed} {...pointer} />}
          {pointer && !pointed && slice && probe && <ProbeReadout slice={slice} probe={probe} {...pointer} />}
        </div>
      </div>
    </div>
  );
}
