import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { declarationOf } from '../../src/graph/nodes/index.ts';
import { accepts } from '../../src/graph/parameters.ts';

// What saved documents may name. A release adds to this list, and never takes from it.
const released = JSON.parse(
  readFileSync(new URL('../fixtures/documents/version-1-nodes.json', import.meta.url), 'utf8'),
);

it.each(Object.entries(released))('%s keeps its sockets, parameters and choices', (id, node) => {
  const declaration = declarationOf(id);
  for (const side of ['inputs', 'outputs']) {
    for (const [name, type] of Object.entries(node[side])) expect(declaration[side][name]).toMatchObject({ type });
  }
  for (const [name, values] of Object.entries(node.parameters)) {
    expect(values.filter((value) => !accepts(declaration.parameters[name], value))).toEqual([]);
  }
});
