import { Group } from 'three';
import type { DefectsPreview, Drawing } from '../../engine/preview/protocol.ts';
import { longestSide } from '../../geometry/bounds.ts';
import type { Frame } from '../../geometry/frame.ts';
import { createDefectFigure, defectStyles } from './defect-figure.ts';
import { createFigure, type Figure, type Look } from './figure.ts';
import type { Uniforms } from './materials.ts';
import type { Shown } from './shown.ts';
import type { ShownScene } from './view-store.ts';

export const layerColours = { solid: '#f2a25c', mesh: '#b4bfce', back: '#b0505c', samples: '#7fe0c4' } as const;

/** The figures of a scene. Each is made once, and kept for as long as the engine's previews hold its drawing. */
export class Cast {
  readonly object = new Group();
  private readonly figures = new Map<Drawing, Figure>();
  private readonly frameUniforms: Uniforms;

  constructor(frameUniforms: Uniforms) {
    this.frameUniforms = frameUniforms;
  }

  update(scene: ShownScene | undefined, defects: DefectsPreview | undefined, shown: Shown, frame: Frame): void {
    const left = new Set(this.figures.keys());
    const put = (drawing: Drawing, look: Look | false, create: () => Figure): void => {
      left.delete(drawing);
      const figure = this.figures.get(drawing) ?? (look ? create() : undefined);
      if (!figure) return;
      this.figures.set(drawing, figure);
      const { object } = figure;
      object.visible = look !== false;
      object.position.fromArray(figure.frame.centre.map((value, axis) => (value - frame.centre[axis]) / frame.unit));
      object.scale.setScalar(figure.frame.unit / frame.unit);
      if (look) figure.setLook(look);
      this.object.add(object);
    };

    const size = scene?.bounds ? longestSide(scene.bounds) / frame.unit : 1;
    // The source covers the result where they agree to a voxel, so the result shows only where it adds something.
    const lift = Math.max((1.5 * (shown.result ? (scene?.voxelSize ?? 0) : 0)) / frame.unit, 0.001 * size);
    const common = { cut: shown.cutaway, glass: shown.slice };
    const mesh = { ...common, colour: layerColours.mesh, backColour: layerColours.back };
    const looks = {
      result: shown.result && (scene?.type === 'volume' ? { ...common, colour: layerColours.solid } : mesh),
      source: shown.source && { ...mesh, lift, glass: shown.slice || (shown.result && scene?.type === 'geometry') },
      samples: shown.samples && {
        colour: layerColours.samples,
        cut: shown.cutaway || shown.slice,
        lift: lift + 0.004 * size,
      },
    };
    for (const { role, drawing } of scene?.layers ?? []) {
      put(drawing, looks[role], () => createFigure(drawing, this.frameUniforms));
    }
    for (const { kind, drawings } of defects?.found ?? []) {
      const above = lift + (kind === 'pieceOfFace' ? 0.003 : 0.002) * size;
      const look = shown.defects &&
        !shown.hiddenDefects.includes(kind) && { colour: defectStyles[kind].colour, cut: shown.cutaway, lift: above };
      for (const drawing of drawings) put(drawing, look, () => createDefectFigure(kind, drawing, this.frameUniforms));
    }
    for (const drawing of left) this.remove(drawing);
  }

  dispose(): void {
    for (const drawing of this.figures.keys()) this.remove(drawing);
  }

  private remove(drawing: Drawing): void {
    const figure = this.figures.get(drawing);
    figure?.object.removeFromParent();
    figure?.dispose();
    this.figures.delete(drawing);
  }
}
