// The entry of one thread of the CPU back end.
import { parentPort } from 'node:worker_threads';
import { createThreadHandler } from '../engine/cpu-thread.ts';

parentPort?.on('message', createThreadHandler());
