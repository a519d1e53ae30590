// The entry of one thread of the CPU back end.
import { createThreadHandler } from '../../../engine/cpu-thread.ts';

const handle = createThreadHandler();
addEventListener('message', (event: MessageEvent<Parameters<typeof handle>[0]>) => handle(event.data));
