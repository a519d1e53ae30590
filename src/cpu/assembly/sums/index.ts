// Each export sums one chunk of a job's queries with one kernel.
import { barnesHut, GROUP, LANES } from './barnes-hut';
import { exact } from './exact';
import { BARNES_HUT, Job, STOCHASTIC } from './job';
import { Kernel, kernelOf } from './kernel';
import { Potential } from './kernels/potential';
import { SmoothDistance } from './kernels/smooth-distance';
import { TriangleWinding } from './kernels/triangle-winding';
import { Winding } from './kernels/winding';
import { findNearest } from './nearest';
import { loadPacket, NEAREST, PACKET_BYTES, PACKETS, PARAMETER, SUM, usedLanes, VARIANCE } from './packet';
import { PATH_LANES, stochastic } from './stochastic';

function sumChunk<K extends Kernel>(chunk: u32, thread: u32, address: usize): void {
  const job = changetype<Job>(address);
  const packets = job.scratch + thread * PACKETS * PACKET_BYTES;
  for (let index: u32 = 0; index < PACKETS; index++)
    v128.store(packets + index * PACKET_BYTES, f32x4.splat(kernelOf<K>().parameter(job)), PARAMETER);
  const lanes = job.method == STOCHASTIC ? PATH_LANES : LANES;
  const step = job.method == BARNES_HUT ? GROUP : lanes;
  const end = min((chunk + 1) * job.chunkQueries, job.queryCount);
  for (let first = chunk * job.chunkQueries; first < end; first += step) {
    const count = (min(step, end - first) + lanes - 1) / lanes;
    for (let index: u32 = 0; index < count; index++) {
      loadPacket(job, packets + index * PACKET_BYTES, lanes, first + index * lanes);
      if (kernelOf<K>().needsNearest()) findNearest(job, packets + index * PACKET_BYTES);
    }
    if (job.method == BARNES_HUT) barnesHut<K>(job, packets, count);
    else if (job.method == STOCHASTIC) stochastic<K>(job, packets, (job.queriesBefore + first) / lanes);
    else exact<K>(job, packets);
    for (let index: u32 = 0; index < count; index++)
      storePacket<K>(job, packets + index * PACKET_BYTES, first + index * lanes);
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
