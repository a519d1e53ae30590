#!/usr/bin/env node
// This file stays tiny: the engine's thread starts first, and boots while the commands load and the options are parsed.
import { startEngineProcess } from '../node/engine-process.ts';

// Written in two steps, or the bundler takes the folder for an asset.
const here = import.meta.url;
const dist = new URL('..', here);
const early = ['bake', 'query', 'run', 'inspect', 'batch'].includes(process.argv[2])
  ? startEngineProcess(dist)
  : undefined;

void import('./program.ts').then(({ main }) => main(process.argv.slice(2), dist, early));
