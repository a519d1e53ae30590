import { Zip, ZipDeflate } from 'fflate';
import type { Geometry } from '../../../geometry/geometry.ts';
import { textLines, utf8 } from '../bytes.ts';
import { float32Text } from '../decimal.ts';
import { colourBytes, coloursOf } from './columns.ts';
import type { LengthUnit } from './formats.ts';
import { fitsFloat32 } from './precision.ts';

const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const SCHEMAS = 'http://schemas.microsoft.com/3dmanufacturing';
const MODEL = '3D/3dmodel.model';

const contentTypes = `${XML}<Types xmlns="${PACKAGE}/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>`;
const relationships = `${XML}<Relationships xmlns="${PACKAGE}/relationships">
<Relationship Id="model" Target="/${MODEL}" Type="${SCHEMAS}/2013/01/3dmodel"/>
</Relationships>`;
const unitNames = { um: 'micron', mm: 'millimeter', cm: 'centimeter', in: 'inch', ft: 'foot', m: 'meter' };

/** One object. Its colours are a colour group of the materials extension, which a reader may pass over. */
export function* threeMfChunks(geometry: Geometry, unit: LengthUnit): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes.slice());
  });
  const entries = {
    '[Content_Types].xml': [utf8(contentTypes)],
    '_rels/.rels': [utf8(relationships)],
    [MODEL]: modelChunks(geometry, unit),
  };
  for (const [name, chunks] of Object.entries(entries)) {
    // A fixed date, so that the same mesh gives the same bytes.
    const entry = Object.assign(new ZipDeflate(name, { level: 3 }), { mtime: new Date(2000, 0, 1) });
    zip.add(entry);
    for (const chunk of chunks) {
      entry.push(chunk);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(0), true);
  }
  zip.end();
  yield* ready;
}

function* modelChunks(geometry: Geometry, unit: LengthUnit): Generator<Uint8Array> {
  const { positions, triangles } = geometry;
  const palette = paletteOf(geometry);
  const materials = palette ? ` xmlns:m="${SCHEMAS}/material/2015/02"` : '';
  yield utf8(`${XML}<model unit="${unitNames[unit]}" xml:lang="en-US" xmlns="${SCHEMAS}/core/2015/02"${materials}>
<metadata name="Application">Windvox</metadata>\n<resources>\n`);
  // An object must have triangles.
  if (triangles.length === 0) return yield utf8('</resources>\n<build/>\n</model>\n');
  if (palette) {
    const { colours } = palette;
    yield utf8('<m:colorgroup id="2">\n');
    yield* textLines(
      colours.length,
      (n) => `<m:color color="#${colours[n].toString(16).padStart(6, '0').toUpperCase()}"/>`,
    );
    yield utf8('</m:colorgroup>\n');
  }
  yield utf8(`<object id="1" type="model"${palette ? ' pid="2" pindex="0"' : ''}>\n<mesh>\n<vertices>\n`);
  const text = fitsFloat32(positions) ? (value: number): string => float32Text(Math.fround(value)) : String;
  yield* textLines(
    positions.length / 3,
    (point) =>
      `<vertex x="${text(positions[3 * point])}" y="${text(positions[3 * point + 1])}" z="${text(positions[3 * point + 2])}"/>`,
  );
  yield utf8('</vertices>\n<triangles>\n');
  // The format bars a triangle that has one vertex twice.
  yield* textLines(triangles.length / 3, (face) => {
    const [a, b, c] = triangles.subarray(3 * face, 3 * face + 3);
    if (a === b || b === c || c === a) return '';
    const paint = palette
      ? ` pid="2" p1="${palette.at(3 * face)}" p2="${palette.at(3 * face + 1)}" p3="${palette.at(3 * face + 2)}"`
      : '';
    return `<triangle v1="${a}" v2="${b}" v3="${c}"${paint}/>`;
  });
  yield utf8('</triangles>\n</mesh>\n</object>\n</resources>\n<build>\n<item objectid="1"/>\n</build>\n</model>\n');
}

/** Each colour once, as 0xRRGGBB, and which of them a corner has. */
function paletteOf(geometry: Geometry): { colours: number[]; at(corner: number): number } | undefined {
  const painted = coloursOf(geometry, 'point') ?? coloursOf(geometry, 'corner') ?? coloursOf(geometry, 'face');
  if (!painted) return undefined;
  const bytes = colourBytes(painted);
  const known = new Map<number, number>();
  const indices = new Uint32Array(bytes.length / 3).map((_, n) => {
    const colour = (bytes[3 * n] << 16) | (bytes[3 * n + 1] << 8) | bytes[3 * n + 2];
    if (!known.has(colour)) known.set(colour, known.size);
    return known.get(colour)!;
  });
  const { domain } = painted;
  return {
    colours: [...known.keys()],
    at: (corner) =>
      indices[domain === 'point' ? geometry.triangles[corner] : domain === 'face' ? Math.floor(corner / 3) : corner],
  };
}
