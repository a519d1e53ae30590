import { Job } from './job';
import { Kernel, packetClearance } from './kernel';
import { countVisits } from './packet';
import { flushNodes, flushSources, nodeList, queueNode, queueSources, sourceList } from './runs';
import { diagonalOf, firstChildOf, firstSourceOf, isLeaf, nextOf, sourceCountOf } from './tree';

export function barnesHut<K extends Kernel>(job: Job, packet: usize): void {
  let sources = sourceList(packet);
  let nodes = nodeList(packet);
  let visits: u32 = 0;
  let node = job.nodes;
  do {
    visits++;
    const reach = job.beta * diagonalOf(node);
    if (packetClearance<K>(job, packet, node) >= reach * reach) {
      nodes = queueNode<K>(job, packet, nodes, node);
      node = nextOf(job, node);
    } else if (isLeaf(node)) {
      sources = queueSources<K>(job, packet, sources, firstSourceOf(job, node), sourceCountOf(node));
      node = nextOf(job, node);
    } else node = firstChildOf(job, node);
  } while (node != job.nodes);
  flushSources<K>(job, packet, sources);
  flushNodes<K>(job, packet, nodes);
  countVisits(packet, visits);
}
