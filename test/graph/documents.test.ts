import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/core/errors.ts';
import { parseDocument } from '../../src/graph/parse-document.ts';
import { serializeDocument } from '../../src/graph/serialize-document.ts';
import { npyValues } from '../support/command.ts';
import { graph, memoryFiles, objOf, testEngine } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';

// Users have saved such files, so the fixtures never change: it is the code that must go on reading them.
const saved = readFileSync(new URL('../fixtures/documents/version-1.windvox.json', import.meta.url), 'utf8').replaceAll(
  '\r\n',
  '\n',
);

describe('a document of version 1', () => {
  it('opens and gives its result', async () => {
    const files = memoryFiles({ 'Würfel.obj': objOf(box()) });
    const { summary } = await testEngine(files).run({ id: 1, document: parseDocument(saved, 'a') });
    expect(summary.grid).toMatchObject({ voxelSize: 0.125, size: [10, 10, 10] });
    expect(npyValues(files.held.get('cube.npy')).filter(Boolean)).toHaveLength(512);
  });

  it('saves to the same text in whatever order it is held, its unknown node included', () => {
    const backwards = JSON.parse(saved, (key, value) => {
      if (key === 'links') return value.toReversed();
      return value.constructor === Object ? Object.fromEntries(Object.entries(value).toReversed()) : value;
    });
    expect(serializeDocument(parseDocument(JSON.stringify(backwards), 'a'))).toBe(saved);
  });

  it.each([
    ['a byte order mark and CRLF', Buffer.from(`\uFEFF${saved.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', Buffer.from(`\uFEFF${saved}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${saved}`, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(saved, 'latin1')],
  ])('reads the same with %s', (_, bytes) => {
    expect(parseDocument(bytes, 'a')).toEqual({ ...JSON.parse(saved), version: 2 });
  });
});

describe('a bad document', () => {
  const two = { a: ['repair'], b: ['repair'] };
  it.each([
    ['', /empty/],
    [saved.slice(0, 200), /damaged/],
    [saved.replace('"nodes": {', '<<<<<<< HEAD\n"nodes": {'), /line 3/],
    ['[]', /no Windvox graph/],
    [saved.replace('"version": 1', '"version": 3'), /newer Windvox/],
    [saved.replace('"links"', '"link"'), /links/],
    [saved.replace('"kept"', `${'['.repeat(999)}${']'.repeat(999)}`), /nested past the limit/],
    [graph(two, 'a.geometry -> c.geometry'), /node "c"/],
    [graph(two, 'a.geometry -> b.geometry', 'b.geometry -> a.geometry'), /cycle/],
    [graph(two, 'a.geometry -> b.geometry', 'a.geometry -> b.geometry'), /two links/],
  ])('is refused by name: %$', (source, cause) => {
    const open = () => parseDocument(typeof source === 'string' ? source : JSON.stringify(source), 'mine.windvox.json');
    expect(open).toThrow(cause);
    expect(open).toThrow(/^mine\.windvox\.json/);
  });

  it('never crashes the reader, and what opens can be saved', () => {
    fc.assert(
      fc.property(fc.nat(saved.length), fc.nat(12), fc.oneof(fc.json(), fc.string()), (at, cut, text) => {
        let document;
        try {
          document = parseDocument(saved.slice(0, at) + text + saved.slice(at + cut), 'a');
        } catch (error) {
          return error instanceof InputError;
        }
        const written = serializeDocument(document);
        return serializeDocument(parseDocument(written, 'a')) === written;
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
