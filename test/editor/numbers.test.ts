import { expect, test } from 'vitest';
import { describeKeys, matches } from '../../src/renderer/commands/keys.ts';
import { formatBytes } from '../../src/core/format-bytes.ts';
import { dragged, formatNumber, parseNumber } from '../../src/renderer/editing/numbers.ts';
import { unitsFor } from '../../src/renderer/editing/units.ts';

test.each([
  ['128*2', 256],
  [' 1/4 ', 0.25],
  ['2^10', 1024],
  ['-(1+2)*3', -9],
  ['0,5', 0.5],
  ['0,125', 0.125],
  ['65,536', 65_536],
  ['65 536', 65_536],
  ['1E-3', 0.001],
  ['−2', -2],
])('typing %s gives %d', (text, value) => expect(parseNumber(text)).toBe(value));

test.each(['', 'abc', '1/0', '(1', '1 2', '2*', 'alert(1)'])('typing "%s" gives no number', (text) =>
  expect(parseNumber(text)).toBeUndefined(),
);

test.each([
  ['90°', 'degrees', 90],
  ['pi rad / 2', 'degrees', 90],
  ['45deg*2', 'degrees', 90],
  ['2cm + 5mm', 'units', 25],
  ['1m 20cm', 'units', 1200],
  ['1in', 'units', 25.4],
  ['3vx', 'units', 1.5],
  ['10%', 'units', 8],
  ['2mm', 'voxels', 4],
  ['64k', undefined, 64_000],
  ['sqrt(16) + max(1,2)', undefined, 6],
  ['log2(256)*sin(30)', undefined, 4],
  ['0.1+0.2', undefined, 0.3],
  ['3mm', 'degrees', undefined],
  ['constructor(1)', undefined, undefined],
  ['sqrt 4', undefined, undefined],
])('typing %s for a value in %s gives %s', (text, unit, value) =>
  expect(parseNumber(text, unitsFor(unit, { unit: 'mm', voxel: 0.5, model: 80 }))).toBe(value),
);

test('an angle and a place are dragged at one pace from anywhere, and snap to round values', () => {
  for (const start of [0, 1, 100, 720]) {
    expect(dragged(start, 100, { angle: true })).toBe(start + 100);
    expect(dragged(start, 100, { typical: 1 })).toBe(start + 1);
  }
  expect(dragged(2, 40, { angle: true }, true)).toBe(45);
  expect(dragged(0.03, 41, { typical: 1 }, true)).toBe(0.4);
});

test('a length is dragged in steps that suit the model', () => {
  expect(dragged(0, 30, { min: 0, typical: 0.01 })).toBe(0.003);
  expect(dragged(0, 30, { min: 0, typical: 100 })).toBe(30);
  expect(dragged(0.001, -30, { typical: 100 })).toBe(-30);
});

test('what a field shows can be typed back', () => {
  for (const value of [0, 7, 65_536, 1_000_000, 0.125, 1e-7, -3.5])
    expect(parseNumber(formatNumber(value))).toBe(value);
});

test('a drag suits the scale of the value, and keeps to the range', () => {
  expect(dragged(128, 20, { integer: true })).toBe(148);
  expect(dragged(0.002, 10, {})).toBe(0.0021);
  expect(dragged(2, 0.5, {})).toBe(2.005);
  expect(dragged(128, -500, { integer: true, min: 1 })).toBe(1);
  expect(dragged(0, 30, { integer: true, min: 0, max: 100 })).toBe(3);
});

test('sizes have three digits at most', () => {
  expect([0, 999, 999_999, 12_345_678, 3e9].map(formatBytes)).toEqual([
    '0 bytes',
    '999 bytes',
    '1.0 MB',
    '12.3 MB',
    '3.0 GB',
  ]);
});

test('keys follow the layout, and need their exact modifiers', () => {
  const press = (key, code, held = {}) => ({
    key,
    code,
    ctrlKey: false,
    metaKey: false,
    altKey: false,
    shiftKey: false,
    ...held,
  });
  expect(matches(press('A', 'KeyQ', { shiftKey: true }), 'Shift+A')).toBe(true);
  expect(matches(press('Ф', 'KeyA', { shiftKey: true }), 'Shift+A')).toBe(true);
  expect(matches(press('z', 'KeyZ', { metaKey: true }), 'Mod+Z')).toBe(true);
  expect(matches(press('Z', 'KeyZ', { ctrlKey: true, shiftKey: true }), 'Mod+Z')).toBe(false);
  expect(matches(press('x', 'KeyX', { ctrlKey: true }), 'X')).toBe(false);
  expect(matches(press('Home', 'Numpad7'), 'Home')).toBe(false);
  expect(describeKeys('Shift+Numpad1')).toBe('Shift Numpad 1');
});
