import { Job } from './job';
import { Kernel } from './kernel';
import { flushSources, queueSources, sourceList } from './runs';

export function exact<K extends Kernel>(job: Job, packet: usize): void {
  let end = sourceList(packet);
  for (let first: u32 = 0; first < job.sourceCount; first += 64)
    end = queueSources<K>(job, packet, end, job.sources + first * job.sourceBytes, min(64, job.sourceCount - first));
  flushSources<K>(packet, end);
}
