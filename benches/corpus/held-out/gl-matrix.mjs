// Poses a skeleton between key frames with gl-matrix, and skins and projects a mesh that is bound to it.
import { mat4, quat, vec3 } from "gl-matrix";
import { check, foldRounded } from "../support/checksum.mjs";
import { between, integer, pick, random, times } from "../support/random.mjs";

const FRAMES = 2400;

const vector = () => vec3.fromValues(between(-1, 1), between(-1, 1), between(-1, 1));
const rotation = () => quat.fromEuler(quat.create(), between(-45, 45), between(-45, 45), between(-45, 45));
const bones = times(100, (index) => ({
  parent: index === 0 ? null : integer(0, index - 1),
  offset: vector(),
  keys: times(8, rotation),
  world: mat4.create(),
}));
const vertices = times(600, () => ({ position: vector(), first: pick(bones), second: pick(bones), weight: random() }));

const projection = mat4.perspective(mat4.create(), Math.PI / 4, 16 / 9, 0.1, 100);
const turn = quat.create();
const skinned = vec3.create();
const other = vec3.create();
for (let frame = 0; frame < FRAMES; frame++) {
  const key = Math.floor(frame / 20);
  for (const { parent, offset, keys, world } of bones) {
    quat.slerp(turn, keys[key % keys.length], keys[(key + 1) % keys.length], (frame % 20) / 20);
    mat4.fromRotationTranslation(world, turn, offset);
    if (parent !== null) mat4.multiply(world, bones[parent].world, world);
  }

  const camera = mat4.lookAt(mat4.create(), [0, 5, 20], [0, 0, 0], [0, 1, 0]);
  mat4.rotateY(camera, camera, frame / 50);
  mat4.multiply(camera, projection, camera);
  const low = vec3.fromValues(Infinity, Infinity, Infinity);
  const high = vec3.negate(vec3.create(), low);
  for (const { position, first, second, weight } of vertices) {
    vec3.transformMat4(skinned, position, first.world);
    vec3.transformMat4(other, position, second.world);
    vec3.lerp(skinned, skinned, other, weight);
    vec3.transformMat4(skinned, skinned, camera);
    vec3.min(low, low, skinned);
    vec3.max(high, high, skinned);
  }
  foldRounded([...low, ...high]);
}
check("892d82162bf71214");
