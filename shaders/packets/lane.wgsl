// Without subgroups, each lane decides for itself.

fn packetLeast(value: f32) -> f32 {
  return value;
}

fn packetFirst(index: u32) -> u32 {
  return index;
}
