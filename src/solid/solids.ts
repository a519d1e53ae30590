import type { TriangleSources } from '../compute/backend.ts';
import type { Compute } from '../compute/compute.ts';
import type { Rule } from '../compute/rule.ts';
import { once } from '../core/once.ts';
import { createTask, type Task } from '../core/task.ts';
import type { Solid, SolidOptions } from '../field/solid.ts';
import { isCloud, type Geometry } from '../geometry/geometry.ts';
import { cutGroups } from '../geometry/parts.ts';
import { withHints } from '../geometry/scan/hints.ts';
import type { Body } from './auto/body.ts';
import { combinedSolid, shellSolid } from './combine.ts';
import type { Region } from './region.ts';
import { regionSolid } from './region-solid.ts';
import { prepareSurface, type Surface, type WindingOptions } from './surface.ts';
import { solidOf } from './winding-region.ts';

/** The solids that a geometry stands for, by any rule. What they have in common is made once. */
export class Solids {
  /** The geometry, repaired if that was asked for, with the way to its winding number. */
  readonly surface: (task: Task) => Promise<Surface>;
  private readonly geometry: Geometry;
  private readonly winding: WindingOptions;
  private readonly compute: Compute;
  private readonly repairs: boolean;
  private readonly body: (task: Task) => Promise<Body>;
  private readonly regions = new Map<Rule, Region>();
  private readonly surfaces: Surface[] = [];
  /** The meshes that the rule `auto` has searched, whose trees the back ends keep. */
  private readonly searched = new Set<TriangleSources>();
  /** Where some parts are cut out of others: those that remain, each with what cuts it. */
  private cut?: { readonly kept: Solids; readonly cutter?: Solids }[];

  constructor(geometry: Geometry, winding: WindingOptions, compute: Compute, repairs: boolean) {
    this.geometry = geometry;
    this.winding = winding;
    this.compute = compute;
    this.repairs = repairs;
    this.surface = once(async (task) => {
      const mesh = repairs
        ? await (await import('../geometry/repair.ts')).repair(geometry, compute.repair, task.part(0, 0.9, 'repair'))
        : geometry;
      return this.keep(await prepareSurface(mesh, winding, compute, task.part(0.9, 1)));
    });
    this.body = once(async (task) => {
      const body = await (await import('./auto/index.ts')).bodyOf(geometry, { winding, repairs }, compute, task);
      this.keep(body.surface);
      return body;
    });
  }

  async solid(options: SolidOptions, task: Task): Promise<Solid> {
    const { geometry, compute } = this;
    const { rule, thickness, shell, voxelSize, thicken = true, fillCavities = false } = options;
    if (shell && !(rule === 'auto' && isCloud(geometry))) return shellSolid(geometry, shell, compute);
    if (geometry.parts?.cuts?.some((targets) => targets.length > 0)) return this.cutSolid(options, task);
    if (rule !== 'auto') {
      const region = this.regions.get(rule) ?? solidOf(await this.surface(task), rule);
      this.regions.set(rule, region);
      return regionSolid({ ...region, thickness });
    }
    if (!isCloud(geometry))
      return (await import('./auto/index.ts')).autoSolid(await this.body(task), options, this.searched);
    const { cloudSolid } = await import('./cloud/cloud-solid.ts');
    const cloud = shell ? withHints(geometry, { role: 'sheet', keepStrays: false }) : geometry;
    return regionSolid(
      await cloudSolid(
        cloud,
        { winding: this.winding, voxelSize, thickness: shell || thickness, thicken, fillCavities },
        compute,
        task,
      ),
    );
  }

  /** Frees what the back end holds. Everything still works afterwards. */
  release(): void {
    for (const surface of this.surfaces) surface.release();
    for (const mesh of this.searched) {
      this.compute.mesh.release(mesh);
      this.compute.backend.release(mesh);
    }
    this.searched.clear();
    for (const { kept, cutter } of this.cut ?? []) [kept, cutter].forEach((solids) => solids?.release());
  }

  private keep(surface: Surface): Surface {
    this.surfaces.push(surface);
    return surface;
  }

  private async cutSolid(options: SolidOptions, task: Task): Promise<Solid> {
    const solidsOf = (geometry: Geometry): Solids => new Solids(geometry, this.winding, this.compute, this.repairs);
    this.cut ??= cutGroups(this.geometry).map(({ kept, cutter }) => ({
      kept: solidsOf(kept),
      cutter: cutter && solidsOf(cutter),
    }));
    const solids: Solid[] = [];
    for (const { kept, cutter } of this.cut) {
      const solid = await kept.solid(options, task);
      solids.push(
        cutter
          ? combinedSolid(
              solid,
              await cutter.solid({ ...options, thickness: 0, thicken: false, fillCavities: false }, createTask()),
              -1,
            )
          : solid,
      );
    }
    return { ...solids.reduce((all, one) => combinedSolid(all, one, 1)), geometry: this.geometry };
  }
}
