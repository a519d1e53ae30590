import { InputError } from '../../../core/errors.ts';
import { attribute } from '../../../geometry/attributes.ts';
import type { Attribute } from '../../../geometry/geometry.ts';
import { isCloudCoordinate } from '../cloud/blanks.ts';
import { attributeNames, columnName, normalNames, positionNames } from '../columns.ts';
import { List } from '../list.ts';
import { MeshBuilder } from '../mesh-builder.ts';
import { withNormals } from '../normals.ts';
import { inSlices, type Model, type ReadContext } from '../reader.ts';
import { checkLimit, coordinateFault, indexFault, isCoordinate, NothingInFile } from '../refusals.ts';
import type { Lane } from '../scalars.ts';
import { Scanner } from '../scanner.ts';
import { fromWide, narrowText, withoutMark } from '../text.ts';
import { BinaryBody } from './binary-body.ts';
import type { Body, TakeList, Wanted } from './body.ts';
import type { PlyColours } from './colours.ts';
import { readHeader, type Element } from './header.ts';
import { TextBody } from './text-body.ts';

export async function readPly(file: Uint8Array, context: ReadContext): Promise<Model> {
  const { task } = context;
  const bytes = withoutMark(fromWide(file));
  const headerScanner = new Scanner(bytes);
  const { format, elements, textures } = readHeader(headerScanner);
  const scanner = format === 'ascii' ? new Scanner(narrowText(bytes), headerScanner.at) : undefined;
  const body = scanner
    ? new TextBody(scanner)
    : new BinaryBody(bytes, headerScanner.at, format === 'binary_little_endian');
  const colours = context.colour ? new (await import('./colours.ts')).PlyColours() : undefined;
  const content = new Content(body, elements, context, colours);
  const used = elements.slice(0, elements.findLastIndex((element) => content.uses(element)) + 1);
  for (const [i, element] of used.entries()) {
    if (element.properties.length === 0) continue;
    body.checkRoom(element);
    const wanted = content.wantedOf(element);
    await inSlices(element.count, task.part(i / used.length, (i + 1) / used.length), (from, to) => {
      body.readRows(element, wanted, from, to);
      content.mesh.checkLimits();
    });
  }
  scanner?.checkDecimalMarks();
  const bare = { ...(await content.mesh.finish(task)), attributes: content.attributes() };
  const geometry = colours ? await colours.paint(bare, textures, context) : bare;
  return { geometry: withNormals(geometry, content.normals, task), up: 'z' };
}

/** Parts of a normal, a colour or texture coordinates, and names that mean something else to Windvox. */
const RESERVED =
  /^(|[xyz]|n[xyz]|(diffuse_)?(red|green|blue)|alpha|texture_[uvst]|texnumber|area|mass|material|normal|colour|uv)$/;
const MOST_OTHERS = 64;

/** What the elements of a file mean, and where their values go. */
class Content {
  readonly mesh = new MeshBuilder();
  normals?: Float32Array;
  private readonly body: Body;
  private readonly names: readonly string[];
  private readonly keepsOthers: boolean;
  private readonly colours?: PlyColours;
  private readonly vertices: Element;
  /** Faces or strips. */
  private readonly faces?: Element;
  /** Only without faces: beside them, they are a mesh's own edges and creases, not wires. */
  private readonly edges?: Element;
  /** A depth camera's cloud has NaN where a pixel has no depth. `readGeometry` leaves those points out. */
  private readonly allowsGaps: boolean;
  private readonly ofPoints = new Map<string, Float32Array>();
  private readonly ofTriangles = new Map<string, List<Float32Array>>();

  constructor(
    body: Body,
    elements: readonly Element[],
    { positionsOnly, attributes }: ReadContext,
    colours?: PlyColours,
  ) {
    const find = (pattern: RegExp): Element | undefined =>
      elements.find(({ name, count }) => pattern.test(name) && count > 0);
    const vertices = find(/^(vertex|vertices|points?)$/);
    if (!vertices) throw new NothingInFile('it holds no geometry: there are no vertices');
    for (const axis of positionNames) {
      if (indexOf(vertices, axis) < 0) throw new InputError(`the header gives the vertices no property "${axis}"`);
    }
    this.body = body;
    this.names = positionsOnly ? [] : attributeNames;
    this.keepsOthers = !!attributes && !positionsOnly;
    this.colours = colours;
    this.vertices = vertices;
    this.faces = find(/^(faces?|polygons?|tristrips)$/);
    if (this.faces && cornersOf(this.faces) < 0) throw new InputError('the header gives the faces no list of vertices');
    this.edges = this.faces ? undefined : find(/^edges?$/);
    this.allowsGaps = !this.faces && !this.edges;
  }

  uses(element: Element): boolean {
    return element === this.vertices || element === this.faces || element === this.edges;
  }

  wantedOf(element: Element): Wanted {
    if (element === this.vertices) return this.wantedOfVertices(element);
    if (element === this.faces) return this.wantedOfFaces(element);
    if (element === this.edges) return this.wantedOfEdges(element);
    return { lanes: [], lists: [] };
  }

  attributes(): Attribute[] {
    return [
      ...Array.from(this.ofPoints, ([name, values]) => attribute('point', name, values)),
      ...Array.from(this.ofTriangles, ([name, list]) => attribute('face', name, list.finish())),
    ];
  }

  private wantedOfVertices(element: Element): Wanted {
    const { count } = element;
    checkLimit(count, 'points');
    const lanes = emptyLanes(element);
    const positions = this.mesh.positions.reserve(3 * count);
    this.mesh.positions.length = 3 * count;
    spread(element, positionNames, positions, lanes);
    if (!this.faces && !this.edges && normalNames.every((name) => indexOf(element, name) >= 0)) {
      spread(element, normalNames, (this.normals = new Float32Array(3 * count)), lanes);
    }
    this.colours?.wantOfVertices(element, lanes);
    const weights = this.weightsOf(element, this.names, lanes);
    for (const { name, values } of [...weights, ...this.othersOf(element, lanes)]) this.ofPoints.set(name, values);
    const afterRow = (row: number): void => {
      for (let i = 3 * row; i < 3 * row + 3; i++) {
        if (!isCoordinate(positions[i]) && !(this.allowsGaps && isCloudCoordinate(positions[i])))
          throw this.body.fault(coordinateFault(positions[i]));
      }
      for (let i = 0; i < weights.length; i++) this.checkWeight(weights[i].name, weights[i].values[row]);
    };
    return { lanes, lists: [], afterRow };
  }

  private wantedOfFaces(element: Element): Wanted {
    const { mesh } = this;
    checkLimit(element.count, 'triangles');
    mesh.triangles.reserve(3 * element.count);
    const lists: (TakeList | undefined)[] = element.properties.map(() => undefined);
    const areStrips = element.name === 'tristrips';
    let cornerCount = 0;
    lists[cornersOf(element)] = areStrips
      ? (corners, count) => this.addStrips(corners, count)
      : (corners, count) => {
          for (let i = 0; i < count; i++) this.checkIndex(corners[i]);
          mesh.addFace(corners, (cornerCount = count));
        };
    const lanes = emptyLanes(element);
    const colours = areStrips ? undefined : this.colours;
    const takeColours = colours?.wantOfFaces(element, lanes, lists);
    mesh.origins = colours?.origins;
    // A face's area follows from its corners, so only its mass is kept.
    const weights = this.weightsOf(
      element,
      this.names.filter((name) => name === 'mass'),
      lanes,
    );
    const columns = [...weights, ...this.othersOf(element, lanes)].map(({ name, values }) => {
      const list = new List(Float32Array);
      this.ofTriangles.set(name, list);
      return { values, list };
    });
    if (columns.length === 0 && !takeColours) return { lanes, lists };
    const afterRow = (row: number): void => {
      takeColours?.(row, cornerCount);
      for (const { name, values } of weights) this.checkWeight(name, values[row]);
      for (const { values, list } of columns) while (3 * list.length < mesh.triangles.length) list.push(values[row]);
    };
    return { lanes, lists, afterRow };
  }

  private wantedOfEdges(element: Element): Wanted {
    const lanes = emptyLanes(element);
    const names = ['vertex1', 'vertex2'];
    if (names.some((name) => indexOf(element, name) < 0)) return { lanes, lists: [] };
    checkLimit(element.count, 'segments');
    const ends = new Float64Array(2 * element.count);
    spread(element, names, ends, lanes);
    const afterRow = (row: number): void => {
      for (let i = 2 * row; i < 2 * row + 2; i++) {
        this.checkIndex(ends[i]);
        this.mesh.segments.push(ends[i]);
      }
    };
    return { lanes, lists: [], afterRow };
  }

  private weightsOf(
    element: Element,
    names: readonly string[],
    lanes: (Lane | undefined)[],
  ): { name: string; values: Float32Array }[] {
    return names
      .filter((name) => indexOf(element, name) >= 0)
      .map((name) => {
        const values = new Float32Array(element.count);
        spread(element, [name], values, lanes);
        return { name, values };
      });
  }

  /** The numbers that nothing else reads, under their own names. */
  private othersOf(
    { properties, count }: Element,
    lanes: (Lane | undefined)[],
  ): { name: string; values: Float32Array }[] {
    const others = new Map<string, Float32Array>();
    for (const [i, property] of properties.entries()) {
      // CloudCompare's prefix. A name that begins with a dot would be Windvox's own.
      const name = property.name.replace(/^(scalar_|\.)+/, '');
      if (!this.keepsOthers || lanes[i] || property.lengthScalar || RESERVED.test(name) || others.has(name)) continue;
      if (others.size === MOST_OTHERS) break;
      const values = new Float32Array(count);
      others.set(name, values);
      lanes[i] = { values, width: 1, lane: 0 };
    }
    return Array.from(others, ([name, values]) => ({ name, values }));
  }

  /** −1 ends a strip. */
  private addStrips(corners: Float64Array, count: number): void {
    let length = 0;
    for (let i = 0; i < count; i++) {
      if (corners[i] === -1) {
        length = 0;
        continue;
      }
      this.checkIndex(corners[i]);
      if (++length < 3) continue;
      const turn = length % 2;
      this.mesh.addFace([corners[i - 1 - turn], corners[i - 2 + turn], corners[i]], 3);
    }
  }

  private checkIndex(index: number): void {
    const { count } = this.vertices;
    if (index >>> 0 !== index || index >= count) throw this.body.fault(indexFault(index, count));
  }

  private checkWeight(name: string, value: number): void {
    if (!Number.isFinite(value)) throw this.body.fault(`the ${name} is ${value}, not a finite number`);
  }
}

function indexOf({ properties }: Element, name: string): number {
  return properties.findIndex((property) => !property.lengthScalar && columnName(property.name) === name);
}

function cornersOf({ properties }: Element): number {
  const named = properties.findIndex(({ name, lengthScalar }) => lengthScalar && name.startsWith('vertex_ind'));
  return named >= 0 ? named : properties.findIndex(({ scalar, lengthScalar }) => lengthScalar && scalar[0] !== 'f');
}

function emptyLanes({ properties }: Element): (Lane | undefined)[] {
  return properties.map(() => undefined);
}

/** Sends the named properties to `values`, side by side. */
function spread(element: Element, names: readonly string[], values: Lane['values'], lanes: (Lane | undefined)[]): void {
  for (const [lane, name] of names.entries()) lanes[indexOf(element, name)] = { values, width: names.length, lane };
}
