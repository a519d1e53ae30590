import { expect, test } from 'vitest';
import { abandon, record, redo, startHistory, undo } from '../../src/renderer/editing/history.ts';

test('a drag is one step, and the next drag another', () => {
  const [first, second] = [{}, {}];
  let history = startHistory(0);
  for (const value of [1, 2, 3]) history = record(history, 'Drag', value, first);
  for (const value of [4, 5]) history = record(history, 'Drag', value, second);
  expect(undo(history).present).toBe(3);
  expect(undo(undo(history)).present).toBe(0);
  expect(redo(redo(undo(undo(history)))).present).toBe(5);
});

test('an edit after undo drops what could be redone, even within the same gesture', () => {
  const gesture = {};
  const history = record(undo(record(startHistory('a'), 'B', 'b', gesture)), 'C', 'c', gesture);
  expect(redo(history).present).toBe('c');
  expect(undo(history).present).toBe('a');
});

test('an edit that changes nothing, and an undo with nothing before it, are no steps', () => {
  const history = startHistory('a');
  expect(record(history, 'Nothing', 'a')).toBe(history);
  expect(undo(history)).toBe(history);
});

test('a cancelled gesture leaves no trace, and takes no other step with it', () => {
  const gesture = {};
  const before = record(startHistory('a'), 'B', 'b');
  expect(abandon(record(before, 'C', 'c', gesture), gesture)).toMatchObject({ present: 'b', future: [] });
  expect(abandon(before, gesture)).toBe(before);
});
