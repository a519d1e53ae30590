/** How tables are read, and clouds cleaned. */
export interface ScanOptions {
  /** For a table or an array: where x, y and z are (`2,3,4`, or their names), what each column holds (`id,x,y,z`), or `rows`. */
  readonly columns?: string;
  /** What the points of a cloud are: the skin of a body, sheets with no inside, or particles that fill a body. */
  readonly points?: 'auto' | 'skin' | 'sheet' | 'particles';
  /** Keeps a cloud's points at 0 0 0, and those far from all others. */
  readonly keepStrays?: boolean;
  /** Works out a cloud's normals from its points, whatever the file says. */
  readonly estimateNormals?: boolean;
  /** Makes all that lies under a scan of terrain solid, down to a flat base. */
  readonly fillDown?: boolean;
  /** How far that base lies under the lowest point. It implies `fillDown`. */
  readonly baseDepth?: number;
}
