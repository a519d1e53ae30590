// Fills blocks with a mesh's colours. All steps are taken for a few blocks at a time, which keeps those in the processor's cache, and
// no thread waits for another between the steps.
import { listPoints, STATE_BYTES } from './block';
import { BLOCK_CORNERS, EVERY_VOXEL, fillStep, FINISH } from './fill';
import { isLacking, project, PROJECT_CHUNK } from './project';

/** `filling` and `projecting` are the records that `fillStep` and `project` read. `points` and `found` have room for a chunk on each thread. */
export function paintBlocks(
  chunk: i32,
  thread: i32,
  chunkSize: i32,
  count: i32,
  sparse: i32,
  filling: usize,
  projecting: usize,
  corners: usize,
  states: usize,
  lattice: usize,
  points: usize,
  found: usize,
): void {
  if (isLacking(projecting)) return;
  const first = chunk * chunkSize;
  const ownPoints = points + ((thread * chunkSize * 24) << 9);
  const ownFound = found + ((thread * chunkSize * 12) << 9);
  const blocks = min(chunkSize, count - first);
  for (
    let step = sparse ? BLOCK_CORNERS : EVERY_VOXEL;
    step <= FINISH;
    step = step == EVERY_VOXEL ? FINISH : step + 1
  ) {
    fillStep(chunk, thread, chunkSize, count, step, filling, corners, states, ownFound);
    const queued = listPoints(blocks, corners + first * 12, states + first * STATE_BYTES, lattice, ownPoints);
    for (let part = 0; part * PROJECT_CHUNK < queued; part++)
      project(part, thread, queued, ownPoints, ownFound, projecting);
  }
}
