/**
 * The Debian packages that tests need. `npm test` installs them in CI, or when asked.
 * @type {string[]}
 */
export const systemPackages = [
  'blender', // runs the add-on
  'chromium', // the editor's tests, and WebGPU in software
  'iproute2', // shows where the tests' Slurm listens
  'libnanovdb-tools', // reads NanoVDB
  'munge', // with Slurm
  'octomap-tools', // reads binvox
  'python3-numpy', // reads NPY
  'python3-openvdb', // reads VDB
  'python3-vtk9', // reads VTI
  'slurm-client', // submits batches
  'slurmctld', // with slurmd, the tests' Slurm
  'slurmd',
  'teem-apps', // reads NRRD
  'xauth', // with xvfb
  'xvfb', // gives Blender a window
];
