// Each export sums one chunk of a call's queries with one kernel.
import { barnesHut, GROUP, LANES } from './barnes-hut';
import { exact } from './exact';
import { BARNES_HUT, Call, STOCHASTIC } from './call';
import { Kernel, kernelOf } from './kernel';
import { Potential } from './kernels/potential';
import { SmoothDistance } from './kernels/smooth-distance';
import { TriangleWinding } from './kernels/triangle-winding';
import { Winding } from './kernels/winding';
import { findNearest } from './nearest';
import { loadPacket, NEAREST, PACKET_BYTES, PACKETS, PARAMETER, SUM, usedLanes, VARIANCE } from './packet';
import { PATH_LANES, stochastic } from './stochastic';

function sumChunk<K extends Kernel>(chunk: u32, thread: u32, address: usize): void {
  const call = changetype<Call>(address);
  const packets = call.scratch + thread * PACKETS * PACKET_BYTES;
  for (let index: u32 = 0; index < PACKETS; index++)
    v128.store(packets + index * PACKET_BYTES, f32x4.splat(kernelOf<K>().parameter(call)), PARAMETER);
  const lanes = call.method == STOCHASTIC ? PATH_LANES : LANES;
  const step = call.method == BARNES_HUT ? GROUP : lanes;
  const end = min((chunk + 1) * call.chunkQueries, call.queryCount);
  for (let first = chunk * call.chunkQueries; first < end; first += step) {
    const count = (min(step, end - first) + lanes - 1) / lanes;
    for (let index: u32 = 0; index < count; index++) {
      loadPacket(call, packets + index * PACKET_BYTES, lanes, first + index * lanes);
      if (kernelOf<K>().needsNearest()) findNearest(call, packets + index * PACKET_BYTES);
    }
    if (call.method == BARNES_HUT) barnesHut<K>(call, packets, count);
    else if (call.method == STOCHASTIC) stochastic<K>(call, packets, (call.queriesBefore + first) / lanes);
    else exact<K>(call, packets);
    for (let index: u32 = 0; index < count; index++)
      storePacket<K>(call, packets + index * PACKET_BYTES, first + index * lanes);
  }
}

function storePacket<K extends Kernel>(call: Call, packet: usize, first: u32): void {
  for (let lane: u32 = 0; lane < usedLanes(packet); lane++) {
    const at = packet + 4 * lane;
    const sum = load<f32>(at, SUM);
    store<f32>(call.values + 4 * (first + lane), kernelOf<K>().value(call, sum, load<f32>(at, NEAREST)));
    if (call.errors == 0) continue;
    store<f32>(call.errors + 4 * (first + lane), kernelOf<K>().slope(call, sum) * sqrt<f32>(load<f32>(at, VARIANCE)));
  }
}

export function winding(chunk: u32, thread: u32, call: usize): void {
  sumChunk<Winding>(chunk, thread, call);
}

export function triangleWinding(chunk: u32, thread: u32, call: usize): void {
  sumChunk<TriangleWinding>(chunk, thread, call);
}

export function potential(chunk: u32, thread: u32, call: usize): void {
  sumChunk<Potential>(chunk, thread, call);
}

export function smoothDistance(chunk: u32, thread: u32, call: usize): void {
  sumChunk<SmoothDistance>(chunk, thread, call);
}
