/** Sizes that are refused before anything is allocated. docs/reference/limits.md states them for users. */
export const limits = {
  triangles: 20_000_000,
  points: 60_000_000,
  /** Pieces of polylines. */
  segments: 20_000_000,
  /** Corners of one concave face: splitting it takes time by the square. */
  polygonCorners: 20_000,
  /** The size of a coordinate. Distances are stored as float32, which ends near 3e38. */
  coordinate: 1e30,
  /** The least size of a voxel, so that float32 can hold fractions of it. The greatest is that of a coordinate. */
  smallestVoxel: 1e-30,
  /** Nodes of a scene, every instance counted. */
  nodes: 500_000,
  /** What a scene is described by: the objects and arrays of a glTF's JSON, or the records of an FBX file. */
  records: 2_000_000,
  /** Levels of a scene's nodes. */
  nesting: 256,
  /** Voxels across the geometry's longest side. */
  resolution: 8192,
  /** Voxels along one side of a grid that is made and written in windows, padding included. */
  streamedSide: 8448,
  /** The same for a volume that is whole in memory. */
  gridSide: 2304,
  /** Voxels of a volume that stores or writes every value: 512³ and its padding. */
  denseVoxels: 576 ** 3,
  /** Rows of each array of training samples, which are whole in memory several times over. */
  trainingSamples: 5_000_000,
  /** Bricks of one volume, at 2 KiB each. */
  bricks: 1_500_000,
  /** Bytes of an input file, and of what an archive unpacks to. */
  fileBytes: 2 ** 31 - 1,
  /** Within `fileBytes`, a file may unpack to `freelyUnpackedBytes` and `unpackRatio` times its own size. */
  freelyUnpackedBytes: 2 ** 25,
  unpackRatio: 50,
  /** A 3MF model may have this many tags, and one more for each byte of the file. */
  freeTags: 1_000_000,
  /** Bytes of a glTF's JSON, which must fit one string. */
  textBytes: 500_000_000,
} as const;
