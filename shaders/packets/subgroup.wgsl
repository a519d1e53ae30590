// The lanes of a subgroup decide together, by the one that needs most. They then read the same nodes, and a lane that
// would have waited gains accuracy instead. This file comes first, for its directives.

enable subgroups;
// The walks branch on these functions' results alone, which the compiler cannot see.
diagnostic(off, subgroup_uniformity);

fn packetLeast(value: f32) -> f32 {
  return subgroupMin(value);
}

fn packetFirst(index: u32) -> u32 {
  return subgroupMin(index);
}
