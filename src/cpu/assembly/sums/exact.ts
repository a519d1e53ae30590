import { Call } from './call';
import { Kernel } from './kernel';
import { flushSources, queueSources, sourceList } from './runs';

export function exact<K extends Kernel>(call: Call, packet: usize): void {
  let end = sourceList(packet);
  for (let first: u32 = 0; first < call.sourceCount; first += 64)
    end = queueSources<K>(
      call,
      packet,
      end,
      call.sources + first * call.sourceBytes,
      min(64, call.sourceCount - first),
    );
  flushSources<K>(packet, end);
}
