import { expect, it } from 'vitest';
import { seeded } from '../support/shapes.ts';
import { enclosedVolume } from '../support/volumes.ts';
import {
  boxObject,
  expectBox,
  expectRefusal,
  model3mf,
  pack,
  partOf,
  read,
  readWithRemarks,
  threeMf,
  zip,
} from './files.ts';

const group = (id, components) => `<object id="${id}"><components>${components}</components></object>`;

it('reads an object with its name', async () => {
  const geometry = await read('a.3mf', threeMf());
  expectBox(geometry);
  expect(geometry.parts.names).toEqual(['Nuts & bölts']);
});

it('follows relationships, and components in other parts, through their transforms', async () => {
  const component =
    '<component p:path="/3D/Objects/My%20Box.model" objectid="1" transform="0 1 0 -1 0 0 0 0 1 0 0 0"/>';
  const bytes = zip({
    '_rels/.rels':
      '<Relationships><Relationship Target="/3D/Main.model" Type="http://example.invalid/3dmodel"/></Relationships>',
    '3D/main.model': model3mf(group(1, component), '<item objectid="1" transform="-1 0 0 0 1 0 0 0 1 100 0 0"/>'),
    '3D/Objects/My Box.model': Buffer.from(`\uFEFF${model3mf(boxObject, '')}`, 'utf16le'),
  });
  expectBox(partOf(await read('a.3mf', bytes), 'Nuts & bölts'), [110.25, 0.5, -3.5], [113.25, 2.5, 0.5]);
});

it('builds each item, keeps the unit, and leaves out supports', async () => {
  const resources = boxObject + boxObject.replace('id="1"', 'id="2" type="support"');
  const items = '<item objectid="1"/><item objectid="2"/><item objectid="1" transform="1 0 0 0 1 0 0 0 1 9 0 0"/>';
  const { geometry, remarks } = await readWithRemarks(
    'a.3mf',
    threeMf(model3mf(resources, items).replace('millimeter', 'inch')),
  );
  expect(enclosedVolume(geometry)).toBeCloseTo(48);
  expect(remarks).toMatch(/"support"[^]*"inch"/);
});

it('reads a comment that is longer than a slice', async () => {
  expectBox(await read('a.3mf', threeMf(model3mf(`<!--${'<vertex x="?"/>'.repeat(300_000)}-->${boxObject}`))));
});

it('reads Zip64', async () => {
  const plain = threeMf();
  const start = plain.indexOf('PK\x01\x02');
  const record = Buffer.from(plain.subarray(start, -22));
  const wide = (...values) =>
    pack(
      'u4',
      values.flatMap((value) => [value, 0]),
    );
  const extra = Buffer.concat([pack('u2', [1, 24]), wide(record.readUInt32LE(24), record.readUInt32LE(20), 0)]);
  record.fill(255, 20, 28).fill(255, 42, 46).writeUInt16LE(extra.length, 30);
  const length = record.length + extra.length;
  const end = [Buffer.from('PK\x06\x06'), wide(44), Buffer.alloc(12), wide(1, 1, length, start)];
  const locator = [Buffer.from('PK\x06\x07\0\0\0\0'), wide(start + length), pack('u4', [1])];
  const last = Buffer.from(plain.subarray(-22)).fill(255, 8, 20);
  expectBox(await read('a.3mf', Buffer.concat([plain.subarray(0, start), record, extra, ...end, ...locator, last])));
});

function declaring(size, bytes) {
  bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
  return bytes;
}

const doubling = Array.from({ length: 40 }, (_, i) => group(i + 2, `<component objectid="${i + 1}"/>`.repeat(2))).join(
  '',
);
const stored = zip({ '3D/3dmodel.model': model3mf() }, 0);

it.each([
  [threeMf().subarray(0, 200), /truncated/],
  [model3mf(), /not a ZIP/],
  [zip({ 'readme.txt': 'hello' }), /lacks the model/],
  [declaring(1_500_000_000, threeMf()), /unpack to 1,500,000,000 bytes or more, past the limit/],
  [declaring(100, threeMf(' '.repeat(1e6))), /unpacks past the size that it declares/],
  [Buffer.from(stored).fill('7', stored.indexOf('10.25'), stored.indexOf('10.25') + 1), /checksum/],
  [threeMf(model3mf(group(1, '<component objectid="1"/>'))), /contains itself/],
  [threeMf(model3mf(boxObject + doubling, '<item objectid="41"/>')), /more than the limit/],
  [threeMf(model3mf(boxObject, '<item objectid="5"/>')), /the object "5"/],
  [threeMf(model3mf(boxObject, '')), /no items/],
  [threeMf(model3mf().replace('x="0.5"', 'x="NaN"')), /3dmodel.model", line 3: .*NaN/],
  [threeMf(model3mf().replace('v1="0"', 'v1="8"')), /line 12: vertex index 8/],
  [threeMf(model3mf().split('</triangles>')[0]), /truncated/],
  [threeMf(`<!DOCTYPE model [<!ENTITY a "aaaa">]>${model3mf()}`), /document type/],
])('refuses a bad 3MF (%#)', (content, cause) => expectRefusal('a.3mf', content, cause));

it('refuses more tags than a file of its size can honestly hold', () =>
  expectRefusal('a.3mf', threeMf(model3mf('<a/>'.repeat(1_100_000) + boxObject)), /limit of [\d,]+ tags/));

it('tells of many supports in one note', async () => {
  const supports = [2, 3, 4].map((id) => `<object id="${id}" type="support"/>`).join('');
  const { remarks } = await readWithRemarks('a.3mf', threeMf(model3mf(supports + boxObject)));
  expect(remarks).toMatch(/^[^\n]*"object 2".*, and 2 more such\s*$/);
});

it('reads numbers in every spelling exactly', async () => {
  const words = ['1.25e-3', '-7E+2', '0.1', '1,5', '.5', ' +3 ', '0.30000000000000004', '1e-30', '12345678901234567'];
  const vertices = [0, 3, 6]
    .map((at) => `<vertex x="${words[at]}" y="${words[at + 1]}" z="${words[at + 2]}"/>`)
    .join('');
  const { positions } = await read('a.3mf', threeMf(model3mf(`<object id="1"><mesh>${vertices}</mesh></object>`)));
  expect([...positions]).toEqual(words.map((word) => Number(word.replace(',', '.'))));
});

it('counts lines across the pieces that it unpacks', () => {
  const random = seeded(1);
  const filler = Array.from({ length: 30_000 }, () => `<a\r\nb="${random()}"/><!--\n<-->`).join('');
  return expectRefusal('a.3mf', threeMf(model3mf(`${filler}<vertex x="1`)), /line 60002: a tag is malformed/);
});

it('charges tags that are slow to read as several', () =>
  expectRefusal(
    'a.3mf',
    threeMf(model3mf(`<mesh>${'<vertex x="1D0" y="1D0" z="1D0"/>'.repeat(50_000)}`)),
    /limit of [\d,]+ tags/,
  ));
