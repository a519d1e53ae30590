import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { nodeReference } from '../../scripts/node-reference.js';
import { declarations } from '../../src/graph/nodes/index.ts';
import { accepts } from '../../src/graph/parameters.ts';

it('docs/reference/nodes.md is current: run `npm run docs:reference`', () => {
  const saved = readFileSync(new URL('../../docs/reference/nodes.md', import.meta.url), 'utf8');
  expect(saved.replaceAll('\r\n', '\n')).toBe(nodeReference(declarations));
});

it.each(declarations)('$id is declared soundly', ({ id, inputs, parameters }) => {
  expect(declarations.filter((other) => other.id === id)).toHaveLength(1);
  for (const [name, parameter] of Object.entries(parameters)) {
    expect(accepts(parameter, parameter.default), name).toBe(true);
    expect(inputs).not.toHaveProperty(name);
    for (const [other, values] of Object.entries(parameter.when ?? {})) {
      expect(values.filter((value) => !accepts(parameters[other], value))).toEqual([]);
    }
  }
});
