// A real Slurm of one node, with its own key, ports and folder, that listens on loopback alone.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';

export const withDaemons = `${process.env.PATH}:/usr/sbin`;

async function freePorts(address) {
  const servers = [0, 1].map(() => createServer().listen(0, address));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** The daemons bind to whatever the host's name resolves to. Where that is not loopback, they get a name of their own. */
async function loopbackHost() {
  const { address } = await lookup(hostname(), 4).catch(() => ({ address: '' }));
  if (address.startsWith('127.')) return { host: hostname().split('.')[0], address, prefix: [] };
  const prefix = ['unshare', '--uts', 'sh', '-c', 'hostname localhost && exec "$@"', 'sh'];
  return { host: 'localhost', address: '127.0.0.1', prefix };
}

function configuration(folder, { host, address }, ports) {
  const { username } = userInfo();
  const files = [
    'StateSaveLocation',
    'SlurmdSpoolDir',
    'SlurmctldPidFile',
    'SlurmdPidFile',
    'SlurmctldLogFile',
    'SlurmdLogFile',
  ];
  return `ClusterName=test
SlurmctldHost=${host}(${address})
SlurmUser=${username}
SlurmdUser=${username}
SlurmctldPort=${ports[0]}
SlurmdPort=${ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
CredType=cred/munge
AuthInfo=socket=${folder}/socket
${files.map((name) => `${name}=${folder}/${name}`).join('\n')}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
ReturnToService=2
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=${address} CPUs=6 State=UNKNOWN
PartitionName=main Nodes=${host} Default=YES MaxTime=INFINITE State=UP
`;
}

export async function startSlurm() {
  const host = await loopbackHost();
  const ports = await freePorts(host.address);
  const folder = fs.mkdtempSync(join(tmpdir(), 'windvox-slurm-'));
  const settings = { SLURM_CONF: join(folder, 'slurm.conf') };
  const env = { ...process.env, ...settings, PATH: withDaemons };
  const ask = (command, ...words) =>
    spawnSync(command, words, { env, encoding: 'utf8', timeout: 20_000 }).stdout.trim();
  const until = (holds, what) =>
    vi
      .waitUntil(holds, { timeout: 60_000, interval: 100 })
      .catch(() => Promise.reject(new Error(`Slurm: gave up waiting for ${what}`)));
  const daemons = [];

  function launch(...words) {
    const [command, ...rest] = [...host.prefix, ...words];
    const child = spawn(command, rest, { env, stdio: 'ignore' });
    daemons.unshift({ child, ended: once(child, 'exit').catch(() => {}) });
  }

  async function stop() {
    if (daemons.length === 3) ask('scancel', '--partition=main');
    for (const { child, ended } of daemons) {
      child.kill();
      await ended;
    }
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }

  try {
    fs.writeFileSync(settings.SLURM_CONF, configuration(folder, host, ports));
    execFileSync('mungekey', ['-c', '-k', `${folder}/key-file`], { env });
    // --force, because only this user can reach the socket's folder.
    launch(
      'munged',
      '-F',
      '--force',
      ...['key-file', 'socket', 'pid-file', 'seed-file'].map((name) => `--${name}=${folder}/${name}`),
    );
    await until(() => fs.existsSync(`${folder}/socket`), 'munged');
    launch('slurmctld', '-D');
    launch('slurmd', '-D');
    await until(() => ask('sinfo', '-h', '-o', '%t') === 'idle', 'an idle node');
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    settings,
    ask,
    stop,
    drained: () => until(() => ask('squeue', '-h') === '', 'an empty queue'),
    /** The addresses that the two ports are open on. */
    listening: () => ports.map((port) => ask('ss', '-Hltn', `sport = :${port}`).split(/\s+/)[3]),
  };
}
