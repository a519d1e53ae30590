import { Group, type Matrix4 } from 'three';
import type {
  ChamberPreview,
  DecisionsPreview,
  DefectsPreview,
  Drawing,
  GhostPreview,
} from '../../engine/preview/protocol.ts';
import { longestSide } from '../../geometry/bounds.ts';
import type { Frame } from '../../geometry/frame.ts';
import { layerColours } from './colour-scale.ts';
import { decisionColours } from './decisions/chambers.ts';
import { createDefectFigure, defectStyles } from './defect-figure.ts';
import type { Figure, Look } from './figure.ts';
import { geometryFigure, markFigure } from './geometry-figure.ts';
import { matrixOfFrame } from './lens.ts';
import type { Uniforms } from './materials.ts';
import type { Shown } from './shown.ts';
import type { ShownScene } from './view-store.ts';
import { voxelFigure } from './voxel-figure.ts';

export interface PlacedGhost {
  /** Tells two places of one drawing apart. */
  readonly id: string;
  readonly ghost: GhostPreview;
  readonly matrix: Matrix4;
  /** It is what G, R and S would move. */
  readonly held: boolean;
}

/** All that has figures. */
export interface Casting {
  readonly shown: Shown;
  readonly scene?: ShownScene;
  readonly defects?: DefectsPreview;
  readonly decisions?: DecisionsPreview;
  /** The chamber that is pointed at. */
  readonly chamber?: ChamberPreview;
  readonly ghosts: readonly PlacedGhost[];
}

interface Role {
  readonly drawing: Drawing;
  /** By default the drawing, which then has only one figure. */
  readonly id?: string;
  /** False while it is hidden. */
  readonly look: Look | false;
  readonly matrix?: Matrix4;
  create(frameUniforms: Uniforms): Figure;
}

/** The figures of a scene. Each is made once, and kept for as long as the engine's previews hold its drawing. */
export class Cast {
  readonly object = new Group();
  private readonly figures = new Map<Drawing | string, { drawing: Drawing; figure: Figure }>();
  private readonly frameUniforms: Uniforms;

  constructor(frameUniforms: Uniforms) {
    this.frameUniforms = frameUniforms;
  }

  update(casting: Casting, frame: Frame): void {
    const roles = rolesOf(casting, frame);
    const wanted = new Map(roles.map(({ id, drawing }) => [id ?? drawing, drawing]));
    for (const [key, { drawing }] of this.figures) if (wanted.get(key) !== drawing) this.remove(key);
    const toLocal = matrixOfFrame(frame).invert();
    for (const role of roles) {
      const { drawing, id = drawing, look, matrix } = role;
      const figure = this.figures.get(id)?.figure ?? (look ? role.create(this.frameUniforms) : undefined);
      if (!figure) continue;
      this.figures.set(id, { drawing, figure });
      const { object } = figure;
      Object.assign(object, { visible: look !== false, matrixAutoUpdate: false, matrixWorldNeedsUpdate: true });
      object.matrix.copy(toLocal);
      if (matrix) object.matrix.multiply(matrix);
      object.matrix.multiply(matrixOfFrame(figure.frame));
      if (look) figure.setLook(look);
      this.object.add(object);
    }
  }

  dispose(): void {
    for (const key of this.figures.keys()) this.remove(key);
  }

  private remove(key: Drawing | string): void {
    const { figure } = this.figures.get(key) ?? {};
    figure?.object.removeFromParent();
    figure?.dispose();
    this.figures.delete(key);
  }
}

function rolesOf(casting: Casting, frame: Frame): Role[] {
  const { scene, defects, ghosts, shown } = casting;
  const size = scene?.bounds ? longestSide(scene.bounds) / frame.unit : 1;
  // The source covers the result where they agree to a voxel, so the result shows only where it adds something.
  const lift = Math.max((1.5 * (shown.result ? (scene?.voxelSize ?? 0) : 0)) / frame.unit, 0.001 * size);
  const cut = shown.cutaway;
  const common = {
    cut,
    finish: shown.slice ? 'glass' : 'opaque',
    wireframe: shown.wireframe,
    // Marks are told by their colours, which a model's own would drown.
    painted: shown.colour && !shown.defects && !shown.decisions,
  } as const;
  const mesh = { ...common, colour: layerColours.mesh, backColour: layerColours.back };
  const looks = {
    result: shown.result && (scene?.type === 'volume' ? { ...common, colour: layerColours.solid } : mesh),
    source: shown.source && {
      ...mesh,
      lift,
      finish: shown.result && scene?.type === 'geometry' ? 'glass' : common.finish,
    },
    samples: shown.samples && { colour: layerColours.samples, cut: cut || shown.slice, lift: lift + 0.004 * size },
  };

  return [
    ...(scene?.layers ?? []).map(({ role, drawing }): Role => ({
      drawing,
      look: looks[role],
      create: (uniforms) =>
        drawing.type === 'voxels' ? voxelFigure(drawing, uniforms) : geometryFigure(drawing, uniforms),
    })),
    ...(defects?.found ?? []).flatMap(({ kind, drawings }) => {
      const above = lift + (kind === 'pieceOfFace' ? 0.003 : 0.002) * size;
      const look = shown.defects &&
        !shown.hiddenDefects.includes(kind) && { colour: defectStyles[kind].colour, cut, lift: above };
      return drawings.map((drawing): Role => ({
        drawing,
        look,
        create: (uniforms) => createDefectFigure(kind, drawing, uniforms),
      }));
    }),
    // An outline is true to a voxel or two, and a thickened sheet lies about as deep in its solid.
    ...decisionRoles(casting, 2 * lift),
    ...ghosts.map(({ id, ghost: { drawing }, matrix, held }): Role => ({
      id,
      drawing,
      matrix,
      look: {
        colour: held ? layerColours.heldGhost : layerColours.ghost,
        finish: 'glass',
        opacity: held ? 0.13 : 0.06,
        where: 'everywhere',
        cut: false,
      },
      create: (uniforms) => geometryFigure(drawing, uniforms),
    })),
  ];
}

function decisionRoles({ decisions, chamber: pointed, shown }: Casting, lift: number): Role[] {
  const mark = (drawing: ChamberPreview['mouth'], look: Omit<Look, 'cut'> | false): Role => ({
    drawing,
    look: shown.decisions && look && { lift, cut: shown.cutaway, ...look },
    create: (uniforms) => markFigure(drawing, uniforms),
  });
  return [
    ...(decisions?.thickened ?? []).map((drawing) => mark(drawing, { colour: decisionColours.thickened })),
    ...(decisions?.chambers ?? []).flatMap((chamber) => {
      const colour = chamber.solid ? decisionColours.capped : decisionColours.open;
      const lit = chamber === pointed;
      // A chamber shows by its caps or openings, and a sealed one through its walls. Any glows when pointed at.
      const glow = {
        colour,
        finish: 'glass',
        where: 'everywhere',
        opacity: lit ? 0.24 : 0.08,
        cut: shown.cutaway,
      } as const;
      const glows = lit || chamber.mouth.triangles.length === 0;
      return [
        mark(chamber.mouth, chamber.solid ? { colour } : { colour, finish: 'veil', opacity: 0.62, lift: lift / 2 }),
        {
          drawing: chamber.outline,
          look: shown.decisions && glows && glow,
          create: (uniforms) => geometryFigure(chamber.outline, uniforms),
        } satisfies Role,
      ];
    }),
  ];
}
