import { linearOf, type Bitmap, type Wrap } from '../../../geometry/material.ts';
import { parseDecimal } from '../decimal.ts';
import { Scanner } from '../scanner.ts';
import { decodeText, narrowText } from '../text.ts';
import { blendCutOff } from './alpha.ts';
import type { Images } from './images.ts';
import { fraction, fromBottomLeft, rgba, type Look } from './look.ts';

/** The statements of one material, by their keyword in lower case. */
export interface MtlEntry {
  readonly name: string;
  readonly file: string;
  /** Blender writes its linear colours. Other programs write what they show, which is sRGB. */
  readonly isLinear: boolean;
  readonly statements: Map<string, string>;
}

const KEYWORDS = /^(kd|d|tr|map_kd|map_d)$/;
const MOST_MATERIALS = 100_000;

/** The rest of the line. Blanks of any kind and number count as one, so that two files agree. */
export function materialName(scanner: Scanner): string {
  return scanner.rest().replace(/\s+/g, ' ');
}

export function parseMtl(content: Uint8Array, file: string, entries: Map<string, MtlEntry>): void {
  const scanner = new Scanner(narrowText(content));
  const isLinear = /^\s*#.*blender/im.test(decodeText(scanner.bytes.subarray(0, 256)));
  let statements = new Map<string, string>();
  for (; scanner.findContent() && entries.size < MOST_MATERIALS; scanner.nextLine()) {
    const keyword = scanner.word().toLowerCase();
    if (KEYWORDS.test(keyword)) statements.set(keyword, scanner.rest());
    if (keyword !== 'newmtl') continue;
    const name = materialName(scanner);
    statements = new Map();
    if (!entries.has(name)) entries.set(name, { name, file, isLinear, statements });
  }
}

/**
 * Exporters put a grey of their own beside a texture or vertex colours: black in Maya, 0.8 in Blender. So there `Kd`
 * only counts if it is a tint.
 */
export async function lookOfMtl(entry: MtlEntry, images: Images, hasVertexColours: boolean): Promise<Look> {
  const { name, file, isLinear, statements } = entry;
  const [colourMap, opacityMap] = [mapOf(statements.get('map_kd')), mapOf(statements.get('map_d'))];
  const painted = colourMap && (await images.file(colourMap.path, file));
  const mask = opacityMap && (await images.file(opacityMap.path, file));
  const image: Bitmap | undefined = mask ? await images.withMask(painted, mask, opacityMap.lane) : painted;
  const stated = numbersOf(statements.get('kd'));
  const [red = 1, green = red, blue = red] = stated;
  const full = stated.some((value) => value >= 2) ? 255 : 1;
  const isReplaced = (painted || hasVertexColours) && red === green && red === blue;
  const diffuse = [red, green, blue].map((value) => (isLinear ? value : linearOf(fraction(value / full))));
  // Writers disagree on which way `d` and `Tr` run, so neither may make a face vanish.
  const opacity = numbersOf(statements.get('d'))[0] ?? 1 - (numbersOf(statements.get('tr'))[0] ?? 0);
  const colour = rgba(isReplaced ? [1, 1, 1] : diffuse, fraction(opacity) || 1);
  const map = painted ? colourMap : opacityMap;
  if (!image || !map) return { material: { name, colour } };
  const texture = { image, wrap: [map.wrap, map.wrap] as const };
  return {
    material: { name, colour, texture, ...(mask && { cutOff: blendCutOff(image, colour[3]) }) },
    uvMatrix: fromBottomLeft(map.scale, 0, map.offset),
  };
}

/** Those that the text begins with. */
function numbersOf(text = ''): number[] {
  const values = text.split(/\s+/).map((word) => parseDecimal(word) ?? NaN);
  const end = values.findIndex((value) => !Number.isFinite(value));
  return end < 0 ? values : values.slice(0, end);
}

interface TextureMap {
  readonly path: string;
  readonly scale: readonly number[];
  readonly offset: readonly number[];
  readonly wrap: Wrap;
  readonly lane?: number;
}

/** Options with one word, or with up to three numbers. What follows them is the path, which may hold blanks. */
const OPTION =
  /^-(?:(blendu|blendv|cc|clamp|imfchan|type|colorspace)\s+(\S+)\s+|(bm|boost|mm|texres|[ost])\s+((?:[-+.,\d][-+.,\de]*\s+){1,3}))/i;

function mapOf(statement = ''): TextureMap | undefined {
  const options = new Map<string, string>();
  let rest = statement;
  for (let match; (match = OPTION.exec(rest)); rest = rest.slice(match[0].length)) {
    options.set((match[1] ?? match[3]).toLowerCase(), (match[2] ?? match[4]).toLowerCase());
  }
  const path = rest.replace(/(\.\w+"?)\s+#.*/, '$1').replace(/^"(.*)"$/, '$1');
  if (!path) return undefined;
  const [[su = 1, sv = 1], [u = 0, v = 0]] = [numbersOf(options.get('s')), numbersOf(options.get('o'))];
  const lane = 'rgbm'.indexOf(options.get('imfchan') ?? 'l');
  const wrap = options.get('clamp') === 'on' ? 'clamp' : 'repeat';
  return { path, scale: [su, sv], offset: [u, v], wrap, lane: lane < 0 ? undefined : lane };
}
