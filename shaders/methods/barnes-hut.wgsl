// A walk without a stack: a far node adds its series, a near leaf its sources, and any other node is opened.

fn evaluate(lane: Lane, earlier: vec4f) -> Outcome {
  findNearest(lane.query);
  var sum = 0.0f;
  var node = 0u;
  loop {
    var next = nodes[node].next;
    if (farFieldRatio(node, lane.query) >= settings.opening) {
      sum += series(node, lane.query);
    } else if (nodes[node].firstChild == 0u) {
      sum += sumOfSources(node, lane.query);
    } else {
      next = nodes[node].firstChild;
    }
    continuing {
      node = next;
      break if node == 0u;
    }
  }
  return outcomeOf(termOf(sum), 0, earlier);
}
