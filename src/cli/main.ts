// This file stays tiny: the engine's thread starts first, and boots while the commands load and the options are parsed.
import { addressSpaceCap, reservesGuards } from '../node/address-space.ts';
import { startEngineProcess } from '../node/engine-process.ts';
import { failOnLostOutput } from './terminal.ts';

// Written in two steps, or the bundler takes the folder for an asset.
const here = import.meta.url;
const dist = new URL('..', here);
const words = process.argv.slice(2);
const computes = ['bake', 'query', 'run', 'inspect', 'batch', 'sample'].includes(words[0]);
const early = computes ? startEngineProcess(dist) : undefined;

if (addressSpaceCap() !== undefined && reservesGuards()) {
  void early?.worker.terminate();
  void import('./restart.ts').then(({ restartWithinCap }) => restartWithinCap());
} else {
  failOnLostOutput();
  void import('./program.ts').then(({ main }) => main(words, dist, early));
}
