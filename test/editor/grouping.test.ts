import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { declarationAt } from '../../src/graph/groups/declare.ts';
import { expand } from '../../src/graph/groups/expand.ts';
import { insideOf } from '../../src/graph/groups/group.ts';
import { parametersOf } from '../../src/graph/parameters.ts';
import { parseDocument } from '../../src/graph/parse-document.ts';
import { serializeDocument } from '../../src/graph/serialize-document.ts';
import { arrange, inFlowOrder } from '../../src/renderer/editing/arrange.ts';
import { fragmentOf, insertFragment } from '../../src/renderer/editing/fragment.ts';
import { framesOf, setFrame } from '../../src/renderer/editing/frames.ts';
import { renameGroup, withInside } from '../../src/renderer/editing/group-definitions.ts';
import { expose, renameSocket, withoutIdleSettings } from '../../src/renderer/editing/group-sockets.ts';
import { makeGroup, ungroup } from '../../src/renderer/editing/grouping.ts';
import { insertBetween } from '../../src/renderer/editing/insert.ts';
import { removeNodes, setParameter } from '../../src/renderer/editing/nodes.ts';
import { typesFor } from '../../src/renderer/editing/search.ts';
import { graph } from '../support/graphs.ts';
import { wiresOf } from './chain.ts';

const cut = arrange(
  graph(
    {
      a: ['import', { path: 'a.obj' }],
      b: ['shape', { shape: 'box' }],
      size: ['value', { value: 24 }],
      move: ['transform', { translation: [1, 0, 0] }],
      solidA: ['mesh-to-volume'],
      solidB: ['mesh-to-volume', { kind: 'sdf' }],
      cut: ['sdf-boolean', { operation: 'difference' }],
      shell: ['shell', { thickness: 0.1 }],
      export: ['export', { path: 'out.stl' }],
    },
    'a.geometry -> solidA.geometry',
    'b.geometry -> move.geometry',
    'move.geometry -> solidB.geometry',
    'size.value -> solidA.resolution',
    'size.value -> solidB.resolution',
    'solidA.volume -> cut.a',
    'solidB.volume -> cut.b',
    'cut.volume -> shell.volume',
    'shell.volume -> export.volume',
  ),
);

/** What the graph exports, whatever its nodes are called. */
function meaningOf(document) {
  const flat = expand(document);
  // Ungrouping may give a number a node of its own, which is the same as stating it.
  function sourceOf({ node, socket }) {
    const tree = treeOf(node);
    return tree[0] === 'value' || tree[0] === 'vector' ? tree[1][socket] : [socket, tree];
  }
  function treeOf(id) {
    const fed = flat.links.filter(({ to }) => to.node === id).map(({ from, to }) => [to.socket, sourceOf(from)]);
    return [
      flat.nodes[id].type,
      { ...parametersOf(declarationAt(flat, id), flat.nodes[id]), ...Object.fromEntries(fed) },
    ];
  }
  return Object.keys(flat.nodes)
    .filter((id) => flat.nodes[id].type === 'export')
    .map(treeOf);
}

const within = (document, name, change) => withInside(document, name, change(insideOf(document, name)));
const hollowing = makeGroup(cut, ['cut', 'shell']).document;
const exposed = within(hollowing, 'group', (inside) =>
  expose(expose(inside, { node: 'shell', socket: 'thickness' }), { node: 'shell', socket: 'side' }),
);

describe('a group', () => {
  test('takes the links that cross as its sockets', () => {
    const { inputs, outputs } = declarationAt(hollowing, 'group');
    expect([Object.keys(inputs), Object.keys(outputs)]).toEqual([['a', 'b'], ['volume']]);
    expect(wiresOf(hollowing)).toEqual(expect.arrayContaining(['solidA>group', 'solidB>group', 'group>export']));
  });

  test('of a whole graph has its files as inputs, and its solid as output', () => {
    const { document } = makeGroup(cut, Object.keys(cut.nodes));
    expect(document.nodes).toEqual({
      group: { type: 'group:group', parameters: { file: 'a.obj', output: 'out.stl' } },
    });
    expect(Object.keys(declarationAt(document, 'group').outputs)).toEqual(['volume']);
  });

  test('is refused where a node lies between its nodes', () => {
    expect(() => makeGroup(cut, ['cut', 'export'])).toThrow('Shell lies between');
  });

  test('keeps values and links when a socket is renamed, and drops them with it', () => {
    const set = setParameter(setParameter(exposed, 'group', 'thickness', 0.3), 'group', 'side', 'both');
    const renamed = renameSocket(
      renameSocket(set, 'group', 'input', 'thickness', 'wall'),
      'group',
      'output',
      'volume',
      'part',
    );
    expect(renamed.nodes.group.parameters).toEqual({ wall: 0.3, side: 'both' });
    expect(meaningOf(renamed)).toEqual(meaningOf(set));
    expect(expand(renameSocket(set, 'group', 'input', 'thickness', undefined)).nodes['group/shell'].parameters).toEqual(
      { thickness: 0.1, side: 'both' },
    );
    const emptied = withoutIdleSettings(within(set, 'group', (inside) => removeNodes(inside, ['shell'])));
    expect(parseDocument(serializeDocument(emptied), 'a').nodes.group.parameters).toEqual({ thickness: 0.3 });
  });

  test('is pasted once where it is known, and under a new name where its name means another', () => {
    const copied = fragmentOf(hollowing, ['group']);
    const pasted = (document) => insertFragment(document, copied, { x: 0, y: 0 }).document;
    expect(Object.keys(pasted(hollowing).groups)).toEqual(['group']);
    const twice = pasted(pasted(exposed));
    expect(Object.keys(twice.groups)).toEqual(['group', 'group-2']);
    expect([twice.nodes['group-2'].type, twice.nodes['group-3'].type]).toEqual(['group:group-2', 'group:group-2']);
    expect(twice.groups.group).toEqual(exposed.groups.group);
  });

  test('is not offered within itself, nor within a group that it holds', () => {
    const nested = makeGroup(hollowing, ['group', 'export']).document;
    const offered = (name) =>
      typesFor(insideOf(nested, name), name)
        .filter(({ id }) => id.startsWith('group:'))
        .map(({ id }) => id);
    expect([offered('group'), offered('group-2')]).toEqual([[], ['group:group']]);
  });
});

test('no series of grouping, exposing, rerouting, renaming and ungrouping changes what is exported', () => {
  const pick = (list, number) => list[number % list.length];
  function grouped(inner, number) {
    const ids = inFlowOrder(inner).filter((id) => !/^group-(in|out)put$/.test(inner.nodes[id].type));
    return makeGroup(inner, ids.slice(number % ids.length).slice(0, 1 + ((number >> 4) % 4))).document;
  }
  const steps = [
    grouped,
    grouped,
    (inner, number) => ungroup(inner, pick(Object.keys(inner.nodes), number)).document,
    (inner, number) => {
      const link = inner.links.length > 0 && pick(inner.links, number);
      return (link && insertBetween(inner, { type: 'reroute' }, link.from, [link.to])?.document) || inner;
    },
    (inner, number) => {
      const free = Object.keys(inner.nodes)
        .flatMap((node) => Object.keys(declarationAt(inner, node).parameters).map((socket) => ({ node, socket })))
        .filter(({ node, socket }) => !inner.links.some(({ to }) => to.node === node && to.socket === socket));
      return inner.sockets && free.length > 0 ? expose(inner, pick(free, number)) : inner;
    },
  ];
  const series = fc.array(fc.tuple(fc.constantFrom(...steps), fc.nat(999), fc.nat(999)), {
    minLength: 6,
    maxLength: 16,
  });
  const holds = fc.property(series, (chosen) => {
    let document = cut;
    for (const [step, where, number] of chosen) {
      const name = pick([undefined, ...Object.keys(document.groups ?? {})], where);
      document = name ? within(document, name, (inside) => step(inside, number)) : step(document, number);
      if (name && number % 5 === 0) document = renameGroup(document, name, `${name}x${where}`);
    }
    expect(meaningOf(parseDocument(serializeDocument(document), 'edited'))).toEqual(meaningOf(cut));
  });
  fc.assert(holds, { seed: 1, numRuns: 150, endOnFailure: true });
});

test('a frame goes with its last node, and a copy of it has a title of its own', () => {
  const framed = setFrame(cut, ['b', 'move'], 'Cutter');
  const copied = insertFragment(framed, fragmentOf(framed, ['b', 'move']), { x: 0, y: 900 }).document;
  expect(Object.fromEntries(framesOf(copied))).toEqual({ Cutter: ['b', 'move'], 'Cutter 2': ['b-2', 'move-2'] });
  expect(framesOf(removeNodes(framed, ['b', 'move'])).size).toBe(0);
});
