import { quoted } from '../refusals.ts';
import type { Scalar } from '../scalars.ts';
import type { Scanner } from '../scanner.ts';

export interface Property {
  /** In lower case. */
  readonly name: string;
  readonly scalar: Scalar;
  /** The type of a list's length. Only lists have it. */
  readonly lengthScalar?: Scalar;
}

export interface Element {
  /** In lower case. */
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
}

const formats = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

export interface Header {
  readonly format: (typeof formats)[number];
  readonly elements: readonly Element[];
  /** From the comments `TextureFile`. */
  readonly textures: readonly string[];
}

const MOST_DECLARATIONS = 4096;

const scalarNames: Readonly<Record<Scalar, readonly string[]>> = {
  i1: ['char', 'int8'],
  u1: ['uchar', 'uint8'],
  i2: ['short', 'int16'],
  u2: ['ushort', 'uint16'],
  i4: ['int', 'int32'],
  u4: ['uint', 'uint32'],
  i8: ['int64'],
  u8: ['uint64'],
  f2: ['half', 'float16'],
  f4: ['float', 'float32'],
  f8: ['double', 'float64'],
};

/** Leaves the scanner at the first byte of the data. */
export function readHeader(scanner: Scanner): Header {
  const word = (): string => scanner.word().toLowerCase();

  function scalarOf(name: string): Scalar {
    const found = Object.entries(scalarNames).find(([, names]) => names.includes(name));
    if (!found) throw scanner.fault(`${quoted(name)} is not a type of PLY`);
    return found[0] as Scalar;
  }

  function readProperty(): Property {
    const type = word();
    if (type !== 'list') return { scalar: scalarOf(type), name: word() };
    return { lengthScalar: scalarOf(word()), scalar: scalarOf(word()), name: word() };
  }

  scanner.findContent();
  if (word() !== 'ply') throw scanner.fault('it is not a PLY file, which begins with "ply"');
  const bareReturns = scanner.bytes[scanner.at] === 13 && scanner.bytes[scanner.at + 1] !== 10;
  const elements: Element[] = [];
  const textures: string[] = [];
  let format: Header['format'] | undefined;
  let declarations = 0;
  for (;;) {
    scanner.nextLine();
    const start = scanner.at;
    const lastLine = !scanner.findContent() || scanner.at + scanner.rest().length >= scanner.bytes.length;
    const keyword = word();
    if (keyword === 'end_header') break;
    if (lastLine) throw scanner.fault('the file is truncated: it ends before "end_header"', start);
    if (keyword === 'format') {
      const name = word();
      format = formats.find((known) => known === name);
      if (!format) throw scanner.fault(`${quoted(name)} is not a format of PLY`);
    } else if (keyword === 'element') {
      const [name, count] = [word(), word()];
      if (!/^\d+$/.test(count)) throw scanner.fault(`${quoted(count)} is not a count`);
      elements.push({ name, count: Number(count), properties: [] });
      declarations++;
    } else if (keyword === 'property') {
      if (elements.length === 0) throw scanner.fault('a property comes before any element');
      elements[elements.length - 1].properties.push(readProperty());
      declarations++;
    } else if (keyword === 'comment') {
      if (word() === 'texturefile' && textures.length < MOST_DECLARATIONS) textures.push(scanner.rest());
    } else if (!/^[a-z]/.test(keyword)) throw scanner.fault('the data begins, but "end_header" is missing');
    if (declarations > MOST_DECLARATIONS) {
      throw scanner.fault(`the header is past the limit of ${MOST_DECLARATIONS} elements and properties`);
    }
  }
  if (!format) throw scanner.fault('the header has no "format" line');
  // After a lone CR, an LF would be the first byte of binary data.
  if (bareReturns && scanner.bytes[scanner.at] === 13) scanner.at++;
  else scanner.nextLine();
  return { format, elements, textures };
}
