import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import { ByteWriter } from '../bytes.ts';

/** MagicaVoxel shows what lies within this many voxels of its origin. */
const WORLD = 1000;
/** The rotation (x, y, z) → (x, −z, y), as the format packs it. */
const Y_UP_TO_Z_UP = '40';

export interface Model {
  readonly corner: Vec3;
  /** Even, as readers differ on where the middle of an odd size lies. */
  readonly size: Vec3;
}

/** Where the grid's voxels go in the scene: they are turned from y-up to z-up or not, and then shifted. */
export interface Placing {
  readonly turned: boolean;
  readonly shift: Vec3;
}

/** The scene's coordinates are the grid's indices, unless it is turned or too large for that. Then it stands on the middle of the floor. */
export function placeScene(path: string, size: Vec3, turned: boolean, task: Task): Placing {
  const longest = Math.max(...size);
  if (longest > 2 * WORLD)
    task.warn(`${path}: MagicaVoxel's world is ${2 * WORLD} voxels wide, and this scene is ${longest}`, {
      parameter: 'resolution',
      value: 2 * WORLD - 16,
      effect: 'fits',
    });
  if (turned)
    task.note("Stood the y-up model upright in MagicaVoxel's scene", {
      parameter: 'up',
      value: 'z',
      effect: 'turns the voxels themselves, for programs that read no scene',
    });
  if (!turned && longest <= WORLD) return { turned, shift: [0, 0, 0] };
  const [width, depth, height] = turned ? [size[0], -size[2], size[1]] : size;
  return { turned, shift: [0 - (width >> 1), 0 - (depth >> 1), Math.min(WORLD - height, 0)] };
}

/** A root transform over a group, which has a transform and a shape for each model; then the palette, whose colours are 0xBBGGRR. */
export function sceneOf(models: readonly Model[], { turned, shift }: Placing, palette: readonly number[]): Uint8Array {
  const scene = new ByteWriter();
  const [noAttributes, reserved, oneFrame] = [0, -1, 1];
  const transform = (id: number, layer: number): ByteWriter =>
    new ByteWriter().i32(id, noAttributes, id + 1, reserved, layer, oneFrame);
  appendChunk(scene, 'nTRN', transform(0, -1).i32(noAttributes));
  appendChunk(
    scene,
    'nGRP',
    new ByteWriter().i32(1, noAttributes, models.length, ...models.map((_, index) => 2 + 2 * index)),
  );
  models.forEach(({ corner, size }, index) => {
    const [x, y, z] = perAxis((axis) => corner[axis] + size[axis] / 2);
    const middle = (turned ? [x, -z, y] : [x, y, z]).map((place, axis) => place + shift[axis]);
    const frame = transform(2 + 2 * index, 0).i32(turned ? 2 : 1);
    if (turned) frame.sized('_r').sized(Y_UP_TO_Z_UP);
    appendChunk(scene, 'nTRN', frame.sized('_t').sized(middle.join(' ')));
    appendChunk(scene, 'nSHP', new ByteWriter().i32(3 + 2 * index, noAttributes, 1, index, noAttributes));
  });
  const opaque = new Uint32Array(256).map((_, entry) => 0xff000000 | (palette[entry] ?? 0));
  return appendChunk(scene, 'RGBA', new ByteWriter().raw(opaque)).bytes();
}

export function appendChunk(writer: ByteWriter, id: string, content: ByteWriter): ByteWriter {
  return writer.text(id).i32(content.length, 0).raw(content.bytes());
}
