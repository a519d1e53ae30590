import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { typeProblem } from '../../src/graph/links.ts';
import { declarations } from '../../src/graph/nodes/index.ts';
import { parametersOf } from '../../src/graph/parameters.ts';
import { parseDocument } from '../../src/graph/parse-document.ts';
import { serializeDocument } from '../../src/graph/serialize-document.ts';
import { makeRoom, NODE_WIDTH, placeMissing } from '../../src/renderer/editing/arrange.ts';
import { titleOf } from '../../src/renderer/editing/catalog.ts';
import { conversionsOf } from '../../src/renderer/editing/conversions.ts';
import { fragmentOf, insertFragment } from '../../src/renderer/editing/fragment.ts';
import { connect, possibleLinks, refusalOf, splice } from '../../src/renderer/editing/links.ts';
import { meaningOf, staleNodes } from '../../src/renderer/editing/meaning.ts';
import { newNode } from '../../src/renderer/editing/new-node.ts';
import { searchCatalog } from '../../src/renderer/editing/search.ts';
import { solidFrom, solidStem, sourceNode, withExportsAfter, withSource } from '../../src/renderer/editing/sources.ts';
import { nextView, viewedSocket, withView } from '../../src/renderer/editing/viewed.ts';
import { chainOf, link, wiresOf as wires } from './chain.ts';
import * as nodes from '../../src/renderer/editing/nodes.ts';

const chain = chainOf('in.obj', 'out.vdb');
const plus = (document, type, id = type) => nodes.addNode(document, id, { type }, { x: 300, y: 0 });
const viewNode = (document, id) => withView(document, nextView(document, id));
const offered = (document, from, to) => conversionsOf(document, link(from, to)).map(({ label }) => label);

describe('links', () => {
  test('the wrong type is refused, with the node that would bridge it', () => {
    expect(refusalOf(chain, link('winding-number.field', 'export.volume'))).toMatch(/takes a volume, not a field/);
    expect(offered(chain, 'winding-number.field', 'export.volume')).toEqual(['Insert Threshold', 'Insert Voxelize']);
  });

  test('a mesh that was made from a volume is not offered the way back, but the Export that takes it', () => {
    const meshed = connect(plus(chain, 'volume-to-mesh'), link('threshold.volume', 'volume-to-mesh.volume'));
    const [only, ...others] = conversionsOf(meshed, link('volume-to-mesh.geometry', 'export.volume'));
    expect([only.label, others]).toEqual(['Use Export Geometry', []]);
    expect(only.document.nodes['export-geometry'].parameters.path).toBe('out.stl');
    expect(wires(only.document)).toContain('volume-to-mesh>export-geometry');
  });

  test('a field of the wrong kind is refused, behind a reroute too', () => {
    const document = ['potential', 'signed-distance', 'reroute'].reduce((graph, type) => plus(graph, type), chain);
    expect(refusalOf(document, link('winding-number.field', 'signed-distance.winding'))).toBeUndefined();
    for (const from of ['potential.field', 'winding-number.error'])
      expect(refusalOf(document, link(from, 'signed-distance.winding'))).toMatch(/takes a winding number/);
    const through = (from) => connect(plus(document, 'field-math'), link(from, 'field-math.a'));
    const onward = link('field-math.field', 'signed-distance.winding');
    expect(refusalOf(through('winding-number.field'), onward)).toBeUndefined();
    expect(refusalOf(through('potential.field'), onward)).toMatch(/takes a winding number/);
    expect(refusalOf(plus(document, 'position'), link('position.position', 'threshold.field'))).toMatch(
      /three numbers .* takes one number/,
    );
    const rerouted = [
      link('winding-number.field', 'reroute.input'),
      link('reroute.output', 'signed-distance.winding'),
    ].reduce(connect, document);
    expect(refusalOf(rerouted, link('potential.field', 'reroute.input'))).toMatch(/takes a winding number/);
    expect(refusalOf(rerouted, link('import.geometry', 'reroute.input'))).toMatch(/gives a geometry/);
  });

  test('a vector is refused behind Field Math too, unless that takes its length', () => {
    const added = ['position', 'field-math', 'reroute'].reduce((graph, type) => plus(graph, type), chain);
    const document = [link('position.position', 'reroute.input'), link('reroute.output', 'field-math.a')].reduce(
      connect,
      added,
    );
    const onward = link('field-math.field', 'threshold.field');
    expect(refusalOf(document, onward)).toMatch(/three numbers .* takes one number/);
    const length = { ...document.nodes['field-math'], parameters: { operation: 'length' } };
    expect(refusalOf({ ...document, nodes: { ...document.nodes, 'field-math': length } }, onward)).toBeUndefined();
  });

  test('a cycle is refused, with the nodes that make it', () => {
    const longer = connect(plus(chain, 'sample-surface'), link('repair.geometry', 'sample-surface.geometry'));
    expect(refusalOf(longer, link('sample-surface.geometry', 'repair.geometry'))).toMatch(
      /cycle: Sample Surface .* Repair/,
    );
  });

  test('a number can drive a parameter', () => {
    expect(refusalOf(plus(chain, 'value'), link('value.value', 'threshold.resolution'))).toBeUndefined();
  });

  test('a new link replaces the one in its input', () => {
    const linked = connect(chain, link('import.geometry', 'winding-number.geometry'));
    expect(wires(linked)).toEqual([
      'import>repair',
      'import>winding-number',
      'threshold>export',
      'winding-number>threshold',
    ]);
  });

  test('a node is inserted only in a link that it fits, and its neighbours make room', () => {
    const document = plus(chain, 'sample-surface');
    expect(splice(document, 'sample-surface', link('threshold.volume', 'export.volume'))).toBeUndefined();
    const links = splice(document, 'sample-surface', link('repair.geometry', 'winding-number.geometry'));
    const inserted = makeRoom(links.reduce(connect, document), links);
    expect(wires(inserted)).toEqual(expect.arrayContaining(['repair>sample-surface', 'sample-surface>winding-number']));
    for (const { from, to } of inserted.links) {
      expect(nodes.layoutOf(inserted, to.node).x - nodes.layoutOf(inserted, from.node).x).toBeGreaterThan(NODE_WIDTH);
    }
  });

  test('deleting with reconnection joins the neighbours where their types agree', () => {
    expect(wires(nodes.dissolveNodes(chain, ['repair']))).toContain('import>winding-number');
    expect(wires(nodes.dissolveNodes(chain, ['threshold']))).toEqual(['import>repair', 'repair>winding-number']);
  });
});

describe('nodes', () => {
  test('a copy has new names, its values and the links within it', () => {
    const fragment = fragmentOf(chain, ['import', 'repair']);
    const { document, names } = insertFragment(chain, fragment, { x: 10, y: 400 });
    expect([...names.values()]).toEqual(['import-2', 'repair-2']);
    expect(document.nodes['import-2'].parameters).toEqual({ path: 'in.obj' });
    expect(wires(document)).toEqual(['import-2>repair-2', ...wires(chain)]);
    expect(nodes.layoutOf(document, 'import-2')).toEqual({ x: 10, y: 400 });
  });

  test('a new name reaches the links and the view', () => {
    const renamed = nodes.renameNode(viewNode(chain, 'repair'), 'repair', 'mend');
    expect(wires(renamed)).toEqual(expect.arrayContaining(['import>mend', 'mend>winding-number']));
    expect(viewedSocket(renamed)).toEqual({ node: 'mend', socket: 'geometry' });
    for (const name of ['import', 'a.b', '__proto__', '']) expect(nodes.nameProblem(chain.nodes, name)).toBeDefined();
    expect([titleOf(renamed, 'mend'), titleOf(plus(chain, 'repair', 'repair-2'), 'repair-2')]).toEqual([
      'mend',
      'Repair 2',
    ]);
  });

  test('the viewport shows what is exported, until a node is chosen or that node is deleted', () => {
    expect(viewedSocket(chain).node).toBe('threshold');
    const viewing = viewNode(chain, 'winding-number');
    expect(viewedSocket(viewing).socket).toBe('field');
    expect(viewedSocket(viewNode(viewing, 'winding-number')).socket).toBe('error');
    expect(viewedSocket(nodes.removeNodes(viewing, ['winding-number'])).node).toBe('threshold');
  });

  test('an edit makes stale only what lies downstream, and a move nothing', () => {
    const edited = nodes.setParameter(chain, 'threshold', 'resolution', 64);
    expect([...staleNodes(chain, edited)]).toEqual(['threshold', 'export']);
    expect(meaningOf(edited, 'winding-number')).toEqual(meaningOf(chain, 'winding-number'));
    expect(staleNodes(chain, nodes.moveNodes(chain, { import: { x: 5, y: 5 } })).size).toBe(0);
  });

  test('a dropped mesh takes the place of a shape', () => {
    const shaped = { ...chain, nodes: { ...chain.nodes, import: { type: 'shape', parameters: { holes: 2 } } } };
    const replaced = withSource(shaped, sourceNode(shaped, []), 'scan.ply');
    expect(replaced.nodes.import).toMatchObject({ type: 'import', parameters: { path: 'scan.ply' } });
    expect(wires(replaced)).toEqual(wires(chain));
  });

  test.each([
    ['a.stl', 'import mesh-to-volume export'],
    ['a.glb', 'import cut-out mesh-to-volume surface-channels export'],
    ['a.ply', 'import clean-points mesh-to-volume surface-channels export'],
    ['a.xyz', 'import clean-points mesh-to-volume export'],
    ['a.vdb', 'import-volume export'],
  ])('%s is given the steps %s', (path, steps) => {
    const made = solidFrom({ path }).nodes;
    expect(Object.keys(made).join(' ')).toBe(steps);
    expect(made.export.parameters).toMatchObject({ path: 'a-solid.vdb', crisp: true });
    if (made.import) expect(made.import.parameters.colour).toBe(true);
  });

  test('a new node states what a saved document may not take for granted', () => {
    for (const id of ['mesh-to-volume', 'threshold', 'signed-distance', 'classify']) {
      const declaration = declarations.find((each) => each.id === id);
      expect(parametersOf(declaration, newNode(declaration)).rule).toBe('auto');
    }
  });

  test('an export that is named after a mesh follows it, and any other stays', () => {
    const exportOf = (output) =>
      withExportsAfter(chainOf('a/cat.obj', output), 'b/dog.stl', (stem) => stem === solidStem('a/cat.obj')).nodes
        .export;
    expect(exportOf('a/cat-solid.nrrd').parameters.path).toBe('b/dog-solid.nrrd');
    expect(exportOf('a/mine.vdb').parameters.path).toBe('a/mine.vdb');
  });

  test('a document without a layout is laid out from left to right, whatever its nodes are named', () => {
    const { layout: _, ...bare } = nodes.renameNode(chain, 'repair', 'constructor');
    const placed = placeMissing(bare);
    for (const { from, to } of placed.links)
      expect(nodes.layoutOf(placed, from.node).x).toBeLessThan(nodes.layoutOf(placed, to.node).x);
  });

  test('the search puts names before descriptions', () => {
    expect(searchCatalog(declarations, 'wind')[0].declaration.id).toBe('winding-number');
    expect(searchCatalog(declarations, 'surface sample')[0].declaration.id).toBe('sample-surface');
    for (const { id, label } of declarations) expect(searchCatalog(declarations, label)[0].declaration.id).toBe(id);
    expect(searchCatalog(declarations, 'solidify')[0].declaration.id).toBe('shell');
    expect(searchCatalog(declarations, 'qqq')).toEqual([]);
  });

  test.each([
    ['cube', 'shape', { shape: 'box' }],
    ['torus', 'shape', { shape: 'torus' }],
    ['difference', 'sdf-boolean', { operation: 'difference' }],
    ['subtract', 'sdf-boolean', { operation: 'difference' }],
    ['intersect', 'sdf-boolean', { operation: 'intersection' }],
    ['boolean diff', 'sdf-boolean', { operation: 'difference' }],
    ['boolean', 'sdf-boolean', undefined],
    ['vector math cross', 'vector-math', { operation: 'cross' }],
    ['hollow', 'shell', undefined],
    ['remesh', 'mesh-to-volume', undefined],
  ])('a search for "%s" finds %s, set to %o', (query, id, parameters) => {
    const [first] = searchCatalog(declarations, query);
    expect([first.declaration.id, first.parameters]).toEqual([id, parameters]);
  });
});

test('any series of edits leaves a document that opens again, with every link of the right type', () => {
  const edits = [
    (document, _, __, pick) => plus(document, pick(declarations).id, nodes.freeId(document, 'node')),
    (document, a, b, pick) => [pick(possibleLinks(document, a, b)) ?? []].flat().reduce(connect, document),
    (document, a, _, pick) =>
      document.links.length > 0
        ? (splice(document, a, pick(document.links)) ?? []).reduce(connect, document)
        : document,
    (document, a) => nodes.dissolveNodes(document, [a]),
    (document, a, b) => insertFragment(document, fragmentOf(document, [a, b]), { x: 0, y: 0 }).document,
    (document, a) => viewNode(nodes.toggleMuted(nodes.toggleCollapsed(document, [a]), [a]), a),
  ];
  const series = fc.array(fc.tuple(fc.constantFrom(...edits), fc.nat(), fc.nat(), fc.nat()), {
    minLength: 10,
    maxLength: 40,
  });
  const holds = fc.property(series, (steps) => {
    let document = chain;
    for (const [change, a, b, c] of steps) {
      const ids = Object.keys(document.nodes);
      if (ids.length > 0)
        document = change(document, ids[a % ids.length], ids[b % ids.length], (list) => list[c % list.length]);
    }
    const text = serializeDocument(document);
    expect(serializeDocument(parseDocument(text, 'edited'))).toBe(text);
    expect(document.links.filter((made) => typeProblem(document, made))).toEqual([]);
  });
  fc.assert(holds, { seed: 1 });
});
