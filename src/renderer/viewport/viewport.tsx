import { useEffect, useLayoutEffect, useRef, useState, type ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { AxesGizmo } from './axes-gizmo.tsx';
import { attachStage, leaveAxisView } from './commands.ts';
import { ColouringLegend, DefectsLegend, SliceLegend } from './legends.tsx';
import { Caption, messageOf, Readout } from './overlays.tsx';
import { PlaneBar, PlaneHandle } from './plane-controls.tsx';
import { Previewer } from './previewer.ts';
import type { ViewportProps } from './props.ts';
import { resolveOptions } from './shown.ts';
import { Stage, type Pose } from './stage.ts';
import { Toolbar } from './toolbar.tsx';
import { useScale } from './use-scale.ts';
import { useOptions, usePreviews } from './view-store.ts';
import './viewport.css';

const NO_WEBGL = 'The viewport needs WebGL 2, which is not available here. Editing and exporting still work.';

/** Shows the viewed output, and asks the engine for whatever that takes. It fills its parent. */
export function Viewport(props: ViewportProps): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const previewer = useRef<Previewer>(undefined);
  const [stage, setStage] = useState<Stage | 'unavailable'>();
  const [pose, setPose] = useState<Pose>();
  const [pointer, setPointer] = useState<{ x: number; y: number }>();
  const previews = usePreviews();
  const { scene, defects } = previews;
  // The same object unless a value differs: drawing a fine surface again would hold up the next preview.
  const shown = useOptions(useShallow((options) => resolveOptions(options, scene)));
  const slice = shown.slice && previews.slice?.axis === shown.axis ? previews.slice : undefined;
  const scale = useScale(slice);

  useLayoutEffect(() => {
    previewer.current = new Previewer();
    return () => previewer.current?.dispose();
  }, []);
  useLayoutEffect(() => previewer.current?.update(props));

  useEffect(() => {
    let made: Stage | undefined;
    try {
      made = new Stage(canvas.current as HTMLCanvasElement, setPose, leaveAxisView);
    } catch {
      // The message below says so.
    }
    attachStage(made);
    setStage(made ?? 'unavailable');
    return () => {
      attachStage(undefined);
      made?.dispose();
    };
  }, []);

  useEffect(() => {
    if (stage instanceof Stage) stage.show({ shown, scene, defects, slice, scale });
  }, [stage, shown, scene, defects, slice, scale]);

  const probe = pointer && stage instanceof Stage ? stage.probe(pointer.x, pointer.y) : undefined;
  const result = scene?.layers.find(({ role }) => role === 'result')?.drawing;
  const colouring = shown.result && result?.type === 'geometry' ? result.colouring : undefined;
  const message = stage === 'unavailable' ? NO_WEBGL : messageOf(previews, shown, props.viewed !== undefined);

  return (
    <div
      className="viewport"
      data-preview={scene?.serial ?? 0}
      data-activity={previews.activity}
      data-stale={previews.failure !== undefined}
    >
      <Toolbar shown={shown} scene={scene} />
      <div className="viewport-body">
        <canvas
          ref={canvas}
          tabIndex={0}
          aria-label={`3D view${scene ? `: ${scene.caption}` : ''}`}
          onPointerMove={({ buttons, nativeEvent }) =>
            setPointer(slice && buttons === 0 ? { x: nativeEvent.offsetX, y: nativeEvent.offsetY } : undefined)
          }
          onPointerLeave={() => setPointer(undefined)}
        />
        <div className="viewport-top">
          {scene && <Caption scene={scene} activity={previews.activity} onResume={() => previewer.current?.resume()} />}
          {shown.defects && defects && <DefectsLegend defects={defects} hidden={shown.hiddenDefects} />}
        </div>
        {pose && <AxesGizmo axes={pose.axes} />}
        {pose?.handle && <PlaneHandle handle={pose.handle} depth={shown.depth} />}
        <div className="viewport-bottom">
          {colouring && <ColouringLegend colouring={colouring} />}
          {slice && scale && <SliceLegend slice={slice} scale={scale} />}
          {scene?.bounds && (shown.slice || shown.cutaway) && (
            <PlaneBar shown={shown} bounds={scene.bounds} modes={scene.has.slices} />
          )}
        </div>
        {message && <p className="viewport-card viewport-message">{message}</p>}
        {slice && probe && pointer && <Readout slice={slice} probe={probe} {...pointer} />}
      </div>
    </div>
  );
}
