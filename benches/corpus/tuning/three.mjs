// Animates a three.js scene without drawing it: updates its matrices, culls it, and picks objects with rays.
import * as THREE from "three";
import { check, fold, foldRounded } from "../support/checksum.mjs";
import { between, pick, times } from "../support/random.mjs";

const FRAMES = 350;

const geometries = [
  new THREE.BoxGeometry(),
  new THREE.SphereGeometry(1, 12, 8),
  new THREE.TorusGeometry(1, 0.3, 6, 12),
];
const material = new THREE.MeshBasicMaterial();
const scene = new THREE.Scene();
const meshes = [];
for (const group of times(30, () => new THREE.Group())) {
  group.position.set(between(-20, 20), between(-10, 10), between(-20, 20));
  for (const mesh of times(12, () => new THREE.Mesh(pick(geometries), material))) {
    mesh.position.set(between(-4, 4), between(-4, 4), between(-4, 4));
    group.add(mesh);
    meshes.push(mesh);
  }
  scene.add(group);
}

const camera = new THREE.PerspectiveCamera(50, 16 / 9, 0.1, 100);
const raycaster = new THREE.Raycaster();
const frustum = new THREE.Frustum();
const viewProjection = new THREE.Matrix4();
for (let frame = 0; frame < FRAMES; frame++) {
  for (const group of scene.children) group.rotation.y += 0.02;
  for (const mesh of meshes) mesh.rotateX(0.05);
  scene.updateMatrixWorld();
  camera.position.setFromSphericalCoords(35, 1.2, frame / 30);
  camera.lookAt(scene.position);
  camera.updateMatrixWorld();

  frustum.setFromProjectionMatrix(viewProjection.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse));
  const visible = meshes.filter((mesh) => frustum.intersectsObject(mesh));
  fold(visible.length);
  for (const pointer of times(3, () => new THREE.Vector2(between(-0.5, 0.5), between(-0.5, 0.5)))) {
    raycaster.setFromCamera(pointer, camera);
    foldRounded(raycaster.intersectObjects(visible).map(({ distance }) => distance));
  }
  foldRounded(new THREE.Box3().setFromObject(scene).max);
}
check("eda427213055d903");
