// Each export sums one chunk of a job's queries with one kernel.
import { barnesHut } from './barnes-hut';
import { exact } from './exact';
import { BARNES_HUT, EXACT, Job } from './job';
import { Kernel, kernelOf } from './kernel';
import { Potential } from './kernels/potential';
import { SmoothDistance } from './kernels/smooth-distance';
import { TriangleWinding } from './kernels/triangle-winding';
import { Winding } from './kernels/winding';
import { findNearest } from './nearest';
import { LANES, loadPacket, NEAREST, SCRATCH_BYTES, SUM, usedLanes, VARIANCE } from './packet';
import { stochastic } from './stochastic';

function sumChunk<K extends Kernel>(chunk: u32, thread: u32, address: usize): void {
  const job = changetype<Job>(address);
  const packet = job.scratch + thread * SCRATCH_BYTES;
  const end = min((chunk + 1) * job.chunkQueries, job.queryCount);
  for (let first = chunk * job.chunkQueries; first < end; first += LANES) {
    loadPacket(job, packet, first);
    if (kernelOf<K>().needsNearest()) findNearest(job, packet);
    if (job.method == EXACT) exact<K>(job, packet);
    else if (job.method == BARNES_HUT) barnesHut<K>(job, packet);
    else stochastic<K>(job, packet, (job.queriesBefore + first) / LANES);
    storePacket<K>(job, packet, first);
  }
}

function storePacket<K extends Kernel>(job: Job, packet: usize, first: u32): void {
  for (let lane: u32 = 0; lane < usedLanes(packet); lane++) {
    const at = packet + 4 * lane;
    const sum = load<f32>(at, SUM);
    store<f32>(job.values + 4 * (first + lane), kernelOf<K>().value(job, sum, load<f32>(at, NEAREST)));
    if (job.errors == 0) continue;
    store<f32>(job.errors + 4 * (first + lane), kernelOf<K>().slope(job, sum) * sqrt<f32>(load<f32>(at, VARIANCE)));
  }
}

export function winding(chunk: u32, thread: u32, job: usize): void {
  sumChunk<Winding>(chunk, thread, job);
}

export function triangleWinding(chunk: u32, thread: u32, job: usize): void {
  sumChunk<TriangleWinding>(chunk, thread, job);
}

export function potential(chunk: u32, thread: u32, job: usize): void {
  sumChunk<Potential>(chunk, thread, job);
}

export function smoothDistance(chunk: u32, thread: u32, job: usize): void {
  sumChunk<SmoothDistance>(chunk, thread, job);
}
