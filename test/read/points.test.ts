import { createTask } from '../../src/core/task.ts';
import { readPoints } from '../../src/formats/read/index.ts';
import { blankRowsOf } from '../../src/geometry/blank-rows.ts';
import { columnsOf } from '../support/columns.ts';
import { bytesOf, expectRefusal, npy, obj, read, readWithRemarks } from './files.ts';
import { describe, expect, it } from 'vitest';

const values = [0.5, 10.25, -3.5, 1234.5, 13.25, 0.125];

describe('a table', () => {
  it.each(
    Object.entries({
      plain: '0.5,10.25,-3.5\n1234.5,13.25,0.125',
      'a header, a byte order mark and CRLF': '\uFEFFX,Y,Z\r\n0.5, 10.25, -3.5\r\n1234.5, 13.25, 0.125\r\n',
      'a title and empty rows': 'Survey 12, site 4,,\n,,\nx,y,z\n\n0.5,10.25,-3.5\n,,\n1234.5,13.25,0.125\n,,\n',
      'a title and no header': 'Points of 2024\n0.5 10.25 -3.5\n1234.5 13.25 0.125\n',
      'semicolons and decimal commas': '0,5;10,25;-3,5\n1234,5;13,25;0,125\n',
      "Excel's sep line": 'sep=;\nx;y;z\n0,5;10,25;-3,5\n1.234,5;13,25;0,125\n',
      'quoted decimal commas': '"x","y","z"\n"0,5","10,25","-3,5"\n"1 234,5","13,25","0,125"\n',
      'thousands and accounting brackets': 'x,y,z\n0.5,10.25,(3.5)\n"1,234.5",13.25,0.125\n',
      'blanks and decimal commas': '  0,5   10,25\t-3,5\n1234,5 13,25 0,125 \n',
      'UTF-16 and tabs': Buffer.from('\uFEFFx\ty\tz\n0.5\t10.25\t−3.5\n1.2345E+03\t13.25\t0.125\n', 'utf16le'),
      'other columns in another order':
        'id,Z (mm),note,X (mm),Y (mm)\n1,-3.5,"a, ""b""\nc",0.5,10.25\n2,0.125,5" nail,1234.5,13.25\n',
      'a row of units': 'x;y;z\nmm;mm;mm\n0.5;10.25;-3.5\n1234.5;13.25;0.125\n',
      'labels before the numbers': Buffer.from('Säule,0.5,10.25,-3.5\nTür,1234.5,13.25,0.125\n', 'latin1'),
      "CloudCompare's header": '//Y X Z R\n10.25 0.5 -3.5 255\n13.25 1234.5 0.125 0\n',
      "NumPy's header": '# made by savetxt\n# x y z\n0.5 10.25 -3.5\n# more\n1234.5 13.25 0.125\n',
      "pandas' index": ',0,1,2\n0,0.5,10.25,-3.5\n1,1234.5,13.25,0.125\n',
      "ParaView's names": '"w","Points:0","Points:1","Points:2"\n7,0.5,10.25,-3.5\n8,1234.5,13.25,0.125\n',
    }),
  )('is read with %s', async (_, content) => {
    expect([...(await readPoints('a.csv', bytesOf(content))).positions]).toEqual(values);
  });

  it('gives normals, area and mass by name', async () => {
    const { normals, ofPoints } = columnsOf(
      await read('a.csv', 'x,y,z,Normal X,Normal Y,Normal Z,Mass,area\n1,2,3,0,-2,0,-4,0.5\n'),
    );
    expect([[...normals], [...ofPoints.mass], [...ofPoints.area]]).toEqual([[0, -1, 0], [-4], [0.5]]);
  });

  it('tells normals from colours without a header', async () => {
    const normalsOf = async (text) => columnsOf(await read('a.xyz', text)).normals;
    expect(await normalsOf('1 2 3 255 0 0 0 0 -1\n4 5 6 0 9 0 0.6 0.8 0\n')).toEqual(
      Float32Array.of(0, 0, -1, 0.6, 0.8, 0),
    );
    expect(await normalsOf('1 2 3 0.2 0.3 0.1\n4 5 6 0.6 0.8 0\n')).toBeUndefined();
    expect(await normalsOf('1 2 3 1 0 0\n4 5 6 1 0 0\n')).toBeUndefined();
  });

  it('joins the scans of a PTS file', async () => {
    const text = '1\n0.5 10.25 -3.5 -900 1 2 3\n1\n1234.5 13.25 0.125 40 4 5 6\n';
    expect([...(await read('a.pts', text)).positions]).toEqual(values);
    await expectRefusal('a.pts', text.replace('\n1\n', '\n5\n'), /truncated: it ends after 2 of 6 points/);
  });

  it('keeps its layout past the rows that were sampled', async () => {
    const { positions } = await read('a.csv', `z;y;x\n${'1,5;2;3\n'.repeat(40_000)}4;5;6,5`);
    expect([positions.length, ...positions.subarray(-6)]).toEqual([120_003, 3, 2, 1.5, 6.5, 5, 4]);
  });

  it('warns where a comma may group thousands', async () => {
    const { geometry, remarks } = await readWithRemarks('a.tsv', '1,250\t2\t3\n');
    expect(geometry.positions[0]).toBe(1.25);
    expect(remarks).toMatch(/line 1: "1,250" may have/);
  });

  it.each([
    ['x,y,z\n', /no points/],
    ['just some words\n', /no points/],
    ['1,2\n3,4\n', /line 1: z is missing/],
    ['x,y,value\n1,2,3\n', /line 1: the header has no column "z"/],
    ['x,y,z,x\n1,2,3,4\n', /more than one column "x"/],
    ['x,y,z\n1,,3\n4,5,6\n', /line 2: y is missing/],
    ['x,y,z\n#N/A,#N/A,#N/A\n4,5,6\n', /line 2: x is "#N\/A"/],
    ['n/a,2,3\n4,5,6\n7,8,9\n', /line 1: x is "n\/a"/],
    ['1 2 3 9\n4 6 9\n7 8 9 9\n', /line 2: the row has 3 values/],
    ['1 2 3\n4 5 6\n7 8', /line 3: the file is truncated/],
    ['x,y,z\n1,5,2,5,3,5\n', /line 2: .*decimal commas/],
    ['x,y,z\n"1,234",2.5,3\n', /line 2: "1,234" may have a decimal mark or a thousands/],
    ['x;y;z\n1.234;2,5;3\n', /line 2: "1.234" may have/],
    ['1,7,8,9\n2,5,5,5\n3,0,4,4\n', /line 1: .*add a header/],
    ['x,y,z,mass\n1,2,3,inf\n', /line 2: the mass is Infinity/],
  ])('is refused for %j', (text, cause) => expectRefusal('a.csv', text, cause));

  it('needs no sense in the other columns when only places are asked for', async () => {
    expect([...(await readPoints('a.csv', bytesOf('x,y,z,area\n1,2,3,north wing\n'))).positions]).toEqual([1, 2, 3]);
  });
});

describe('a NumPy array', () => {
  it.each(['<f8', '<f4', '>f8', '>f4'])('is read as %s, by rows and by columns', async (type) => {
    const byColumn = [0, 3, 1, 4, 2, 5].map((i) => values[i]);
    expect([...(await read('a.npy', npy(type, '(2, 3)', values))).positions]).toEqual(values);
    expect([...(await read('a.npy', npy(type, '(2, 3)', byColumn, true))).positions]).toEqual(values);
  });

  it('may hold integers, or normals beside the points', async () => {
    expect([...(await read('a.npy', npy('<i2', '(1, 3)', [-1, 2, 3]))).positions]).toEqual([-1, 2, 3]);
    expect([...columnsOf(await read('a.npy', npy('<f4', '(1, 6)', [1, 2, 3, 0, 0, -2]))).normals]).toEqual([0, 0, -1]);
    await expect(readPoints('a.npy', npy('<f4', '(1, 6)', values))).rejects.toThrow(/shape is \(1, 6\)/);
  });

  it('is not copied in float64, and never changed', async () => {
    const bytes = npy('<f8', '(2, 3)', values);
    const { positions } = await readPoints('a.npy', bytes);
    expect(positions.buffer).toBe(bytes.buffer);
    expect((await readPoints('a.npy', bytes, { scale: 2 })).positions[0]).toBe(1);
    expect([...positions]).toEqual(values);
    const unaligned = Uint8Array.of(0, ...bytes).subarray(1);
    expect([...(await readPoints('a.npy', unaligned)).positions]).toEqual(values);
  });

  it.each([
    [npy('<f8', '(0, 3)', []), /no points/],
    [npy('<f8', '(3, 2)', values), /shape is \(3, 2\).*transpose/],
    [npy('<f8', '(6,)', values), /shape is \(6\)/],
    [npy('<f8', '(2000000000, 3)', values), /truncated/],
    [npy('|O', '(2, 3)', []), /type is "\|O"/],
    ['1,2,3', /not a NumPy file/],
  ])('is refused (%#)', (content, cause) => expectRefusal('a.npy', content, cause));
});

it('takes every vertex of a mesh as a point, used or not', async () => {
  const { positions, triangles } = await readPoints('a.obj', bytesOf(`${obj}v 9 8 7\n`));
  expect([positions.length, triangles.length, ...positions.subarray(-3)]).toEqual([27, 36, 9, 8, 7]);
});

describe('a point with no place', () => {
  const rowsOf = (points) => [...blankRowsOf(points)(points.positions, 3)];
  const array = npy('<f8', '(2, 3)', values.with(4, NaN));

  it.each([
    ['a.csv', 'x,y,z,mass\n0.5,10.25,-3.5,7\n4,NaN,6,8\n'],
    ['a.csv', ',x,y,z,mass\n0,,,,\n1,0.5,10.25,-3.5,7\n'],
    ['a.txt', 'x y z mass\nNA NA NA 1\n0.5 10.25 -3.5 7\n'],
  ])('is left out of %s, with its attributes', async (name, text) => {
    const { geometry, remarks } = await readWithRemarks(name, text);
    expect([...geometry.positions, ...columnsOf(geometry).ofPoints.mass]).toEqual([0.5, 10.25, -3.5, 7]);
    expect(remarks).toMatch(/Left out 1 of 2 points/);
  });

  it.each([
    ['a.obj', 'v nan nan nan\nvn 0 0 0\nv 0.5 10.25 -3.5\nvn 0 0 1\nv 1 -inf 2\nvn 1 0 0\n'],
    ['a.off', 'NOFF\n3 0 0\nnan nan nan 0 0 0\n0.5 10.25 -3.5 0 0 1\n1 -inf 2 1 0 0\n'],
  ])('is left out of %s without faces', async (name, text) => {
    const { geometry, remarks } = await readWithRemarks(name, text);
    expect([...geometry.positions, ...columnsOf(geometry).normals]).toEqual([0.5, 10.25, -3.5, 0, 0, 1]);
    expect(remarks).toMatch(/^Left out 2 of 3 points/);
    expect(rowsOf(await readPoints(name, bytesOf(text)))).toEqual([NaN, NaN, NaN, 0.5, 10.25, -3.5, NaN, NaN, NaN]);
  });

  it('is refused in curves', () => expectRefusal('a.obj', 'v 0 0 0\nv 1 nan 0\nl 1 2\n', /line 2: .*NaN/));

  it('is left out of an array, and refused when there is no other', async () => {
    expect([...(await read('a.npy', array)).positions]).toEqual(values.slice(0, 3));
    await expectRefusal('a.xyz', 'nan nan nan\n', /no points/);
  });

  it('keeps its row among query points', async () => {
    const table = await readPoints('a.csv', bytesOf('id,x,y,z\n7,,,\n8,1,2,3\n9,4,NaN,6\n10,0,0,0\n'));
    expect([...table.positions]).toEqual([1, 2, 3, 0, 0, 0]);
    expect(rowsOf(table)).toEqual([NaN, NaN, NaN, 1, 2, 3, NaN, NaN, NaN, 0, 0, 0]);
    expect(rowsOf(await readPoints('a.npy', array))).toEqual([...values.slice(0, 3), NaN, NaN, NaN]);
  });
});

describe('the columns', () => {
  const places = Array.from({ length: 12 }, (_, n) =>
    [Math.sin(n), Math.cos(2 * n), n / 8 - 0.3].map((x) => +x.toFixed(3)),
  );
  const ids = [3, 4, 7, 8, 9, 12, 15, 16, 20, 21, 22, 30];
  const lines = (rows, separator) => rows.map((row) => `${row.join(separator)}\n`).join('');
  const plain = (header, separator) => header + lines(places, separator);
  const indexed = (header, separator, first = ids) =>
    header +
    lines(
      places.map((row, n) => [first[n], ...row]),
      separator,
    );
  const backwards = places.map((row) => row.toReversed());
  const sideways = [0, 1, 2].map((axis) => places.map((row) => row[axis]));

  async function heard(content, columns = '', name = 'a.txt') {
    const warnings = [];
    const task = createTask({ onWarning: (text) => warnings.push(text) });
    return { positions: [...(await readPoints(name, bytesOf(content), { columns }, task)).positions], warnings };
  }

  it.each(
    Object.entries({
      "pandas' index between blanks": indexed(' x y z\n', ' '),
      'an index with no name, out of order': indexed('x,y,z\n', ',', ids.toReversed()),
      "R's row names": indexed(
        '"x" "y" "z"\n',
        ' ',
        ids.map((id) => `"p${id}"`),
      ),
      'a printed frame with a named index': indexed('  x  y  z\nid\n', '  '),
      'numbered columns and an index': indexed(' 0 1 2\n', ' '),
      'names with blanks, between tabs': indexed(
        'Node Number\tX Location (mm)\tY Location (mm)\tZ Location (mm)\n',
        '\t',
      ),
      'names with blanks, set wide': indexed('Point ID   X pos   Y pos   Z pos\n', '   '),
      'numbered columns and a named index': indexed('id,0,1,2\n', ','),
      'columns numbered from 1 and an index': indexed(',1,2,3\n', ','),
      'numbered columns and an index of two levels': indexed(
        ',,0,1,2\n',
        ',',
        ids.map((id) => `${id >> 2},${id & 3}`),
      ),
      "R's index, read back and written again": indexed('"X","x","y","z"\n', ','),
      'a Markdown rule': indexed('|x|y|z\n--:|--:|--:|--:\n', '|'),
      'a remark that begins with another column': indexed('# energy x y z\n', ' ', ids.map(Math.sin)),
      'a remark in words': plain('# from z y x\n', ' '),
      'a remark with a lead': `# columns: z y x\n${lines(backwards, ' ')}`,
      'bare names parted by commas': `z,y,x\n${lines(backwards, ' ')}`,
      'bare names parted by blanks': `z y x\n${lines(backwards, ',')}`,
      'a count under the header': plain('//X,Y,Z\n12\n', ','),
      'a remark parted by commas': `# z,y,x\n${lines(
        places.map((row) => row.toReversed()),
        ' ',
      )}`,
      'a remark parted by blanks': `# z y x\n${lines(
        places.map((row) => row.toReversed()),
        ',',
      )}`,
    }),
  )('are clear with %s', async (_, text) => {
    expect(await heard(text)).toEqual({ positions: places.flat(), warnings: [] });
  });

  it.each([
    ['an unknown header', indexed('Nr;Rechtswert;Hochwert;Höhe\n', ';'), 'Rechtswert,Hochwert,Höhe', /2, 3 and 4/],
    ['ids with gaps', indexed('', ','), 'id,x,y,z', /2, 3 and 4/],
    ['more names than values', indexed('Point No X Y Z\n', ' '), '2,3,4', /5 names, .* 4 values/],
    [
      'fewer names than values',
      `x y z\n${lines(
        places.map((row) => [...row, 0.5]),
        ' ',
      )}`,
      'x,y,z',
      /1, 2 and 3/,
    ],
    [
      'an index that repeats',
      indexed(
        ' x y z\n',
        ' ',
        ids.map((id) => id % 3),
      ),
      '2,3,4',
      /2, 3 and 4/,
    ],
    [
      'dates for an index',
      indexed(
        '  x y z\n',
        ' ',
        ids.map((id) => `2024-01-01 10:${id}`),
      ),
      '3,4,5',
      /3, 4 and 5/,
    ],
    [
      'ids and types',
      indexed(
        '',
        ' ',
        ids.map((id) => `${id} ${id % 2}`),
      ),
      '3,4,5',
      /3, 4 and 5/,
    ],
    ['names with one stem', `centre_z,centre_y,centre_x\n${lines(backwards, ',')}`, '3,2,1', /named "centre_x"/],
    ['numbered columns', plain('0,1,2\n', ','), '0,1,2', /taken for a header/],
  ])('are guessed aloud with %s, unless they are given', async (_, text, columns, warning) => {
    expect(await heard(text)).toEqual({ positions: places.flat(), warnings: [expect.stringMatching(warning)] });
    expect(await heard(text, columns)).toEqual({ positions: places.flat(), warnings: [] });
  });

  it.each([
    [plain('1,2,3\n', ','), /1 2 3, may be a point or the numbers of the columns/],
    [
      `1,2,3\n${lines(
        ids.map((id) => [id % 5, id % 7, id]),
        ',',
      )}`,
      /1 2 3, may be a point or the numbers/,
    ],
    [
      lines(
        ids.map((id, n) => [n % 3, id, id % 7, 2 * id]),
        ',',
      ),
      /whole numbers, as indices would/,
    ],
    [
      lines(
        ids.map((id, n) => [n >> 2, n & 1, n & 2, id, id % 7, 2 * id]),
        ' ',
      ),
      /whole numbers, as indices would/,
    ],
    [
      lines(
        places.map((row) => [...row, ...row.map((x) => 99.5 * x)]),
        ' ',
      ),
      /next three columns may be a position/,
    ],
    // R's write() breaks a matrix into lines of five numbers, or as many as it is told.
    [
      lines(
        Array.from({ length: 9 }, (_, n) => places.flat().slice(4 * n, 4 * n + 4)),
        ' ',
      ),
      /column 4 holds numbers like theirs/,
    ],
    [plain('12 3 1\n', ' '), /12 3 1, may give the table's size/],
    [
      indexed(
        '',
        ' ',
        ids.map((id) => (id % 4 ? id : `0 ${id}`)),
      ),
      /some rows have more values/,
    ],
  ])('may be misread in ways that are said (%#)', async (text, warning) => {
    expect((await heard(text)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it('are clear beside an intensity, and keep their colours when they are confirmed', async () => {
    expect(
      (
        await heard(
          lines(
            places.map((row, n) => [...row, ids[n]]),
            ' ',
          ),
        )
      ).warnings,
    ).toEqual([]);
    const text = lines(
      places.map((row, n) => [ids[n], ...row, 255, 0, 8 * n]),
      ' ',
    );
    const [guess, confirmed] = await Promise.all(
      ['', '2,3,4'].map((columns) => read('a.txt', text, { columns, colour: true })),
    );
    expect(guess.attributes.map(({ name }) => name)).toEqual(['colour']);
    expect(confirmed).toEqual(guess);
  });

  it('may end with a total, which is no point', async () => {
    expect(await heard(`${indexed('id,x,y,z\n', ',')}Total,1,2,3\n`)).toEqual({
      positions: places.flat(),
      warnings: [expect.stringMatching(/Line 14 begins with "Total"/)],
    });
  });

  it('may begin with a time, which is said', async () => {
    const text = indexed(
      '',
      ' ',
      ids.map((id) => id / 7),
    );
    expect((await heard(text)).warnings).toEqual([expect.stringMatching(/column 1 may instead be/)]);
    expect((await heard(text, '2,3,4')).positions).toEqual(places.flat());
  });

  it("take a raster's x for no index", async () => {
    const rows = Array.from({ length: 3000 }, (_, n) => [n % 300, Math.floor(n / 300) + 0.5, 1.5, 0.25]);
    expect((await heard(lines(rows, ' '))).positions).toEqual(rows.flatMap((row) => row.slice(0, 3)));
  });

  it.each([
    ['a.txt', lines(sideways, ' ')],
    ['a.npy', npy('<f8', '(3, 12)', sideways.flat())],
  ])('of %s may be its rows', async (name, content) => {
    await expect(heard(content, '', name)).rejects.toMatchObject({ remedy: { parameter: 'columns', value: 'rows' } });
    expect((await heard(content, 'rows', name)).positions).toEqual(places.flat());
  });

  it('are refused when they do not fit the table', async () => {
    const text = indexed('n,a,b,c\n', ',');
    await expectRefusal('a.csv', text, /go past the 4/, { columns: '3,4,5' });
    await expectRefusal('a.csv', text, /three different/, { columns: '2,2,3' });
    await expectRefusal('a.csv', text, /are neither/, { columns: 'a,b,q' });
    await expectRefusal('a.csv', '1,2,3\n4,5\n6,7,8\n', /line 2: the row ends after 2/, { columns: 'rows' });
    await expectRefusal('a.csv', plain('x,y,z\n13\n', ','), /ends after 12 of 13 points/);
  });

  it.each([
    ['a.csv', 'x,y,z,Blue,Green,Red\n1,2,3,128,0,255\n'],
    ['a.pts', '1\n1 2 3 40 255 0 128\n'],
    ['a.xyz', '1 2 3 0.6 0.8 0 255 0 128 255\n'],
    ['a.xyz', '1 2 3 1.0 0 0.502\n'],
    ['a.npy', npy('<f4', '(1, 6)', [1, 2, 3, 255, 0, 128])],
  ])('of %s give linear colour, when it is wanted (%#)', async (name, content) => {
    const colourOf = ({ attributes }) => attributes.find(({ role }) => role === 'colour')?.values;
    expect([...colourOf(await read(name, content, { colour: true }))]).toEqual([1, 0, expect.closeTo(0.216, 3)]);
    expect(colourOf(await read(name, content))).toBeUndefined();
  });

  it("of an array's colours are no normals", async () => {
    expect(columnsOf(await read('a.npy', npy('<f4', '(1, 6)', [1, 2, 3, 180, 140, 100]))).normals).toBeUndefined();
  });
});
