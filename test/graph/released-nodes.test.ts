import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { declarationOf } from '../../src/graph/nodes/index.ts';
import { accepts } from '../../src/graph/parameters.ts';

const fixture = (name) => JSON.parse(readFileSync(new URL(`../fixtures/documents/${name}`, import.meta.url), 'utf8'));

// What saved documents may name. A release adds to this list, and never takes from it.
const released = fixture('version-1-nodes.json');

it.each(Object.entries(released))('%s keeps its sockets, parameters and choices', (id, node) => {
  const declaration = declarationOf(id);
  for (const side of ['inputs', 'outputs']) {
    for (const [name, type] of Object.entries(node[side])) expect(declaration[side][name]).toMatchObject({ type });
  }
  for (const [name, values] of Object.entries(node.parameters)) {
    expect(values.filter((value) => !accepts(declaration.parameters[name], value))).toEqual([]);
  }
});

// A document leaves out what is at its default, so another default would give it another result.
it.each(Object.entries(fixture('version-1-defaults.json')))('%s keeps its defaults', (id, defaults) => {
  const { parameters } = declarationOf(id);
  expect(Object.keys(defaults).toSorted()).toEqual(Object.keys(released[id].parameters).toSorted());
  expect(Object.fromEntries(Object.keys(defaults).map((name) => [name, parameters[name].default]))).toEqual(defaults);
});

it.each(Object.entries(released))('%s needs no input that a saved document lacks', (id, { inputs }) => {
  const needed = Object.entries(declarationOf(id).inputs).flatMap(([name, { optional }]) => (optional ? [] : name));
  expect(Object.keys(inputs)).toEqual(expect.arrayContaining(needed));
});
