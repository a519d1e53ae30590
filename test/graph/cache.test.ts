import { expect, it, vi } from 'vitest';
import { Cache, createEntry } from '../../src/graph/cache.ts';
import { hashOf } from '../../src/graph/hash.ts';
import { createRemarks } from '../../src/graph/report.ts';

const data = (bytes) => createEntry({ geometry: { positions: new Uint8Array(bytes) } }, []);
const field = () => ({ sample: vi.fn(), release: vi.fn() });

function filled(budget, entries) {
  const cache = new Cache(budget);
  for (const [key, entry] of Object.entries(entries)) cache.set(key, entry, createRemarks());
  return cache;
}

it('evicts the least recently used, and only once the job has ended', () => {
  const cache = filled(250, { a: data(100), b: data(100), c: data(100) });
  cache.get('a');
  expect(cache.bytes).toBe(300);
  cache.unpin();
  expect(['a', 'b', 'c'].filter((key) => cache.get(key))).toEqual(['a', 'c']);
  expect(cache.bytes).toBe(200);
});

it('releases a field with the last entry that can sample it', () => {
  const [winding, distance] = [field(), field()];
  const first = createEntry({ field: winding }, [data(10)]);
  const cache = filled(Infinity, { first, plain: data(10), second: createEntry({ field: distance }, [first]) });
  expect(cache.evictField()).toBe(false);
  cache.unpin();
  expect(cache.evictField()).toBe(true);
  expect(winding.release).not.toHaveBeenCalled();
  expect(cache.evictField()).toBe(true);
  expect(winding.release).toHaveBeenCalledOnce();
  expect(distance.release).toHaveBeenCalledOnce();
  expect([cache.evictField(), cache.bytes]).toEqual([false, 10]);
});

it('gives every quarter of a hash its own value for keys that differ little', () => {
  const hashes = Array.from({ length: 2000 }, (_, i) => hashOf(['threshold', [['resolution', i]]]));
  for (const at of [0, 8, 16, 24]) expect(new Set(hashes.map((hash) => hash.slice(at, at + 8))).size).toBe(2000);
});
