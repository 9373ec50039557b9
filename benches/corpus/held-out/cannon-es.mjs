// Drops boxes and balls onto a floor with cannon-es, and lets them settle.
import { Body, Box, Plane, SAPBroadphase, Sphere, Vec3, World } from "cannon-es";
import { check, foldRounded } from "../support/checksum.mjs";
import { between, chance } from "../support/random.mjs";

const STEPS = 280;

const world = new World({ gravity: new Vec3(0, 0, -9.82) });
world.broadphase = new SAPBroadphase(world);
world.addBody(new Body({ type: Body.STATIC, shape: new Plane() }));
for (let index = 0; index < 36; index++) {
  const shape = chance(0.5) ? new Sphere(0.5) : new Box(new Vec3(0.5, 0.5, 0.5));
  const x = (index % 3) * 1.3 + between(-0.1, 0.1);
  const y = (Math.floor(index / 3) % 3) * 1.3 + between(-0.1, 0.1);
  const z = Math.floor(index / 9) * 1.2 + 0.6;
  world.addBody(new Body({ mass: between(1, 5), shape, position: new Vec3(x, y, z) }));
}

for (let step = 0; step < STEPS; step++) world.step(1 / 60);
for (const { position } of world.bodies) foldRounded(position.toArray());
check("8cd11d07bec93e2a");
