import { perAxis, type Bounds, type Vec3 } from '../../src/core/vector.ts';
import { boundsOfPoints, centreOf } from '../../src/geometry/bounds.ts';
import { dot, faceNormal } from '../../src/geometry/measure.ts';
import type { Picture } from './picture.ts';
import { axesFrom, project, rasterize, type Camera, type Mesh } from './raster.ts';

/** A mesh with, if it likes, the linear colour of a place on a face. */
export interface Model extends Mesh {
  readonly colourAt?: (place: Vec3, face: number, shares: Vec3) => Vec3 | undefined;
}

export interface View {
  readonly width?: number;
  readonly height?: number;
  /** In degrees, with z up. An azimuth of 0 looks along +y. */
  readonly azimuth?: number;
  readonly elevation?: number;
  /** What fills the picture, so that several can share a scale. Without it, the model. */
  readonly bounds?: Bounds;
}

/** What Windvox made, beside the grey of what it was given. */
export const SOLID: Vec3 = [0.9, 0.42, 0.12];
const CLAY: Vec3 = [0.62, 0.64, 0.68];
/** Backs of faces show through holes and on flipped patches. */
const BACK: Vec3 = [0.8, 0.12, 0.1];
/** Samples along each side of a pixel. */
const SAMPLES = 2;
/** Lights all around, each with a shadow map of this side. Together they darken hollows. */
const LIGHTS = 40;
const SHADOW_SIDE = 512;
const GOLDEN_ANGLE = 137.508;

/** Draws a model on white, with soft shadows. */
export function draw(model: Model, view: View = {}): Picture {
  const { width = 400, height = 320, azimuth = 30, elevation = 20, bounds } = view;
  const framed = bounds ? cornersOf(bounds) : model.positions;
  const camera = fitted(framed, axesFrom(azimuth, elevation), SAMPLES * width, SAMPLES * height);
  const { pixels, places, normals, colours } = visibleSurface(model, camera);

  const light = new Float32Array(pixels.length);
  const shine = (from: number, above: number, strength: number): void => {
    const lamp = fitted(model.positions, axesFrom(from, above), SHADOW_SIDE, SHADOW_SIDE);
    const nearness = rasterize(model, lamp);
    // Lifted off the surface, so that it does not shade itself.
    const lifted = places.map((part, at) => part + (1.5 * normals[at]) / lamp.scale);
    const seen = project(lifted, lamp);
    const [x, y, z] = lamp.toward;
    for (let n = 0, at = 0; n < light.length; n++, at += 3) {
      if (seen[at + 2] + 0.5 < nearness[Math.round(seen[at + 1]) * SHADOW_SIDE + Math.round(seen[at])]) continue;
      light[n] += strength * Math.max(x * normals[at] + y * normals[at + 1] + z * normals[at + 2], 0);
    }
  };
  for (let n = 0; n < LIGHTS; n++) {
    const sine = (2 * n + 1) / LIGHTS - 1;
    shine(azimuth + n * GOLDEN_ANGLE, (Math.asin(sine) * 180) / Math.PI, (2 + 1.3 * sine) / LIGHTS);
  }
  shine(azimuth - 40, elevation + 30, 0.6);
  shine(azimuth, elevation, 0.12);

  const linear = new Float32Array(3 * width * height).fill(1);
  pixels.forEach((sample, n) => {
    const [x, y] = [sample % camera.width, sample / camera.width].map((place) => Math.floor(place / SAMPLES));
    for (let part = 0; part < 3; part++)
      linear[3 * (y * width + x) + part] += (Math.min(colours[3 * n + part] * light[n], 1) - 1) / SAMPLES ** 2;
  });
  return { width, height, data: Uint8Array.from(linear, (value) => 255 * Math.max(value, 0) ** (1 / 2.2) + 0.5) };
}

/** Several models as one, each in its own colours. */
export function together(...models: readonly Model[]): Model {
  const owners = models.flatMap((model) =>
    Array.from({ length: model.triangles.length / 3 }, (_, face) => ({ model, face })),
  );
  let points = 0;
  const triangles = models.flatMap(({ positions, triangles: own }) => {
    const first = points;
    points += positions.length / 3;
    return Array.from(own, (point) => first + point);
  });
  return {
    positions: Float64Array.from(models.flatMap(({ positions }) => Array.from(positions))),
    triangles: Uint32Array.from(triangles),
    colourAt: (place, face, shares) => owners[face].model.colourAt?.(place, owners[face].face, shares),
  };
}

export function painted(model: Model, colour = SOLID): Model {
  return { ...model, colourAt: () => colour };
}

function fitted(points: Float64Array, axes: ReturnType<typeof axesFrom>, width: number, height: number): Camera {
  const middle = centreOf(boundsOfPoints(points));
  const box = boundsOfPoints(project(points, { ...axes, centre: middle, scale: 1, width: 0, height: 0 }));
  const [across, down] = centreOf(box);
  const scale = 0.94 * Math.min(width / (box.max[0] - box.min[0]), height / (box.max[1] - box.min[1]));
  const centre = perAxis((axis) => middle[axis] + across * axes.right[axis] - down * axes.up[axis]);
  return { ...axes, centre, scale, width, height };
}

/** The samples that the model covers, and three numbers of each kind for each. */
function visibleSurface(
  model: Model,
  camera: Camera,
): { pixels: number[]; places: Float64Array; normals: Float32Array; colours: Float32Array } {
  const { positions, triangles } = model;
  const hits = new Map<number, [face: number, shareB: number, shareC: number]>();
  rasterize(model, camera, (pixel, ...hit) => hits.set(pixel, hit));
  const places = new Float64Array(3 * hits.size);
  const [normals, colours] = [new Float32Array(places.length), new Float32Array(places.length)];
  const normal = new Float64Array(3);
  Array.from(hits.values()).forEach(([face, b, c], n) => {
    const shares: Vec3 = [1 - b - c, b, c];
    const place = perAxis((axis) =>
      dot(
        shares,
        perAxis((corner) => positions[3 * triangles[3 * face + corner] + axis]),
      ),
    );
    faceNormal(positions, triangles, face, normal);
    const back = dot(normal, camera.toward) < 0;
    places.set(place, 3 * n);
    normals.set(back ? normal.map((part) => -part) : normal, 3 * n);
    colours.set(back ? BACK : (model.colourAt?.(place, face, shares) ?? CLAY), 3 * n);
  });
  return { pixels: [...hits.keys()], places, normals, colours };
}

function cornersOf({ min, max }: Bounds): Float64Array {
  return Float64Array.from({ length: 24 }, (_, at) => ((Math.floor(at / 3) >> (at % 3)) & 1 ? max : min)[at % 3]);
}
