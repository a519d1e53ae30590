#!/usr/bin/env node
// This file stays tiny: the engine's thread starts first, and boots while the commands load and the options are parsed.
import { addressSpaceCap, reservesGuards } from '../node/address-space.ts';
import { startEngineProcess } from '../node/engine-process.ts';
import { failOnLostOutput } from './terminal.ts';

// Written in two steps, or the bundler takes the folder for an asset.
const here = import.meta.url;
const dist = new URL('..', here);
const words = process.argv.slice(2);
const computes = ['bake', 'query', 'run', 'inspect', 'batch', 'sample'].includes(words[0]);

if (addressSpaceCap() !== undefined && reservesGuards()) {
  void import('./restart.ts').then(({ restartWithinCap }) => restartWithinCap());
} else {
  const early = computes ? startEngineProcess(dist) : undefined;
  void import('./program.ts').then(({ main }) => {
    failOnLostOutput();
    return main(words, dist, early);
  });
}
