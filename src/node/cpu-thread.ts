// The entry of one thread of the CPU back end.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { createThreadHandler } from '../engine/cpu-thread.ts';

((workerData as MessagePort | undefined) ?? parentPort)?.on('message', createThreadHandler());
