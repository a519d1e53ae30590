import { InputError } from '../../../core/errors.ts';
import { checkLimit } from '../refusals.ts';
import { checkNesting } from '../scene/flatten.ts';
import { numbersBetween } from '../scene/tokens.ts';
import type { Allowance } from '../scene/unpacking.ts';
import { decodeText } from '../text.ts';
import {
  arcFields,
  codeAt,
  emptyLayer,
  emptySpec,
  layerNumbers,
  PRIM_BYTES,
  primvarFields,
  specIn,
  withEntry,
  type Arc,
  type Layer,
  type Spec,
  type Value,
} from './layer.ts';
import { Lexer } from './lexer.ts';
import { sampleAt, type Blend } from './samples.ts';

/** What a statement or an arc is charged against the file's allowance. */
const STATEMENT_BYTES = 256;
const SAMPLE_BYTES = 16;
const QUALIFIER = /^(custom|uniform|varying|config|add|append|prepend|delete|reorder)$/;

export function parseUsda(bytes: Uint8Array, allowance: Allowance): Layer {
  if (!/^\s*#usda/.test(decodeText(bytes.subarray(0, 64)))) {
    throw new InputError('byte 0: it is not a USD file, which begins with "#usda", "PXR-USDC" or "PK"');
  }
  return new Parser(bytes, allowance).readLayer();
}

class Parser {
  private readonly lexer: Lexer;
  private readonly layer: Layer = emptyLayer();
  private readonly allowance: Allowance;
  private prims = 0;

  constructor(bytes: Uint8Array, allowance: Allowance) {
    this.allowance = allowance;
    this.lexer = new Lexer(bytes);
  }

  readLayer(): Layer {
    const { lexer, layer } = this;
    this.readMetadata(layer.root);
    while (!lexer.is('end')) this.readStatement(layer.root, 0);
    return layer;
  }

  /** The first word of a statement, after its qualifiers, and whether those leave it of no use here. */
  private readKeyword(): { keyword: string; ignored: boolean } {
    let ignored = false;
    for (;;) {
      this.allowance.spend(STATEMENT_BYTES);
      const keyword = this.lexer.take('word');
      if (!QUALIFIER.test(keyword)) return { keyword, ignored };
      ignored ||= keyword === 'delete' || keyword === 'reorder';
    }
  }

  private readStatement(spec: Spec, depth: number): void {
    const { lexer } = this;
    if (lexer.skip(';')) return this.allowance.spend(SAMPLE_BYTES);
    const { keyword, ignored } = this.readKeyword();
    if (keyword === 'def' || keyword === 'over' || keyword === 'class') {
      const type = lexer.is('word') ? lexer.take('word') : '';
      const child = specIn(spec, 'children', lexer.take('string'));
      child.specifier = keyword;
      child.type = type;
      this.readBody(child, depth + 1);
    } else if (keyword === 'variantSet') {
      const set = lexer.take('string');
      lexer.expect('=');
      lexer.expect('{');
      while (!lexer.skip('}')) this.readBody(specIn(spec, 'variants', `${set}=${lexer.take('string')}`), depth + 1);
    } else this.readProperty(ignored ? emptySpec() : spec, keyword);
  }

  private readBody(spec: Spec, depth: number): void {
    checkNesting(depth);
    checkLimit(++this.prims, 'nodes');
    this.allowance.spend(PRIM_BYTES);
    this.readMetadata(spec);
    this.lexer.expect('{');
    while (!this.lexer.skip('}')) this.readStatement(spec, depth);
  }

  private readProperty(spec: Spec, type: string): void {
    const { lexer } = this;
    if (lexer.skip('[')) lexer.expect(']');
    // `reorder nameChildren = …` has no type before its name.
    const name = lexer.at('=') ? '' : lexer.take('word');
    const plainName = name.replace(/\.timeSamples$/, '');
    if (lexer.skip('=')) {
      if (name === plainName) this.keepValue(spec, name, name.endsWith('.connect') ? 'rel' : type);
      else this.keepSamples(spec, plainName, type);
    }
    if (!name.startsWith('primvars:') && lexer.at('(')) return lexer.skipValue();
    if (!lexer.skip('(')) return;
    while (!lexer.skip(')')) {
      const field = lexer.is('word') ? lexer.text : '';
      lexer.skipValue();
      if (!primvarFields.includes(field) || !lexer.skip('=')) continue;
      this.keepValue(spec, `${plainName}.${field}`, field === 'elementSize' ? 'int' : 'token');
    }
  }

  private keepValue(spec: Spec, name: string, type: string): void {
    const { bytes, start } = this.lexer;
    this.lexer.skipValue();
    if (spec.properties.has(name)) return;
    const end = this.lexer.start;
    spec.properties = withEntry(spec.properties, name, () => readValue(new Lexer(bytes, start), type, end));
  }

  private keepSamples(spec: Spec, name: string, type: string): void {
    const { lexer, layer } = this;
    const { bytes, start } = lexer;
    lexer.skipValue();
    let whole: Samples | undefined;
    const all = (): Samples => (whole ??= listSamples(new Lexer(bytes, start), Infinity, this.allowance));
    layer.timelines.push(() => all().times);
    spec.properties = withEntry(spec.properties, name, (seconds) => {
      const { times, starts } = seconds === undefined ? listSamples(new Lexer(bytes, start), 1, this.allowance) : all();
      return sampleAt(
        times,
        (key) => readValue(new Lexer(bytes, starts[key]), type),
        blendOf(type),
        codeAt(layer, seconds),
      );
    });
  }

  private readMetadata(spec: Spec): void {
    const { lexer, layer } = this;
    if (!lexer.skip('(')) return;
    while (!lexer.skip(')')) {
      if (lexer.skip(';')) continue;
      if (lexer.is('string')) {
        lexer.advance();
        continue;
      }
      const { keyword, ignored } = this.readKeyword();
      lexer.expect('=');
      const ofLayer = spec === layer.root;
      const number = layerNumbers.find((name) => name === keyword);
      if (arcFields.includes(keyword)) this.readArcs(ignored ? [] : spec.arcs);
      else if (keyword === 'variants') this.readSelections(spec);
      else if (keyword === 'active') spec.active = !/^(false|0)$/i.test(lexer.take('word'));
      else if (ofLayer && keyword === 'subLayers')
        for (const { asset } of this.readArcs([])) layer.subLayers.push(asset);
      else if (ofLayer && (keyword === 'defaultPrim' || keyword === 'upAxis')) layer[keyword] = lexer.take('string');
      else if (ofLayer && number) layer.numbers[number] = Number(lexer.take('word'));
      else lexer.skipValue();
    }
  }

  private readArcs(arcs: Arc[]): Arc[] {
    const { lexer } = this;
    const readArc = (): void => {
      this.allowance.spend(STATEMENT_BYTES);
      const asset = lexer.is('asset') ? lexer.take('asset') : '';
      arcs.push({ asset, path: !asset || lexer.is('path') ? lexer.take('path') : '' });
      if (lexer.at('(')) lexer.skipValue();
    };
    if (lexer.is('word')) lexer.advance();
    else if (!lexer.skip('[')) readArc();
    else while (!lexer.skip(']')) if (!lexer.skip(',')) readArc();
    return arcs;
  }

  private readSelections(spec: Spec): void {
    const { lexer } = this;
    lexer.expect('{');
    while (!lexer.skip('}')) {
      if (lexer.skip(';')) continue;
      lexer.take('word');
      const set = lexer.take(lexer.is('string') ? 'string' : 'word');
      lexer.expect('=');
      spec.selections = withEntry(spec.selections, set, lexer.take('string'));
    }
  }
}

interface Samples {
  readonly times: number[];
  /** Where each value begins. */
  readonly starts: number[];
}

/** Up to `most` of `{ time: value, … }`. */
function listSamples(lexer: Lexer, most: number, allowance: Allowance): Samples {
  const samples: Samples = { times: [], starts: [] };
  lexer.expect('{');
  while (!lexer.at('}')) {
    allowance.spend(SAMPLE_BYTES);
    const { start } = lexer;
    // The colon is part of a word: with the time, with a bare value, with both or alone.
    const first = lexer.take('word');
    const [holder, from] = first.includes(':') ? [first, start] : [lexer.text, lexer.start];
    if (!first.includes(':')) lexer.take('word');
    const hasValue = !holder.endsWith(':');
    samples.times.push(parseFloat(first));
    if (samples.starts.push(hasValue ? from + holder.indexOf(':') + 1 : lexer.start) >= most) break;
    if (!hasValue) lexer.skipValue();
    lexer.skip(',');
  }
  return samples;
}

function blendOf(type: string): Blend {
  if (type.startsWith('quat')) return 'spherical';
  return /^(half|float|double|timecode|point|normal|vector|color|texCoord|matrix|frame)/.test(type) ? 'linear' : 'hold';
}

/** `knownEnd` saves a pass over a long array. */
function readValue(lexer: Lexer, type: string, knownEnd?: number): Value | undefined {
  if (lexer.is('word') && lexer.text === 'None') return undefined;
  const { start } = lexer;
  if (knownEnd === undefined) lexer.skipValue();
  const end = knownEnd ?? lexer.start;
  if (/^(token|string|rel|asset|bool)$/.test(type)) {
    const words: string[] = [];
    for (const each = new Lexer(lexer.bytes, start); each.start < end; each.advance()) {
      if (!each.is('mark')) checkLimit(words.push(each.text), 'nodes');
    }
    return words;
  }
  const numbers = numbersBetween(lexer.bytes, start, end, '#');
  // In text a quaternion's real part comes first.
  for (let i = 0; type.startsWith('quat') && i + 4 <= numbers.length; i += 4) {
    const real = numbers[i];
    numbers.copyWithin(i, i + 1, i + 4)[i + 3] = real;
  }
  return numbers;
}
