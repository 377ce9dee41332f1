import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DoubleSide,
  Group,
  type IUniform,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  ShaderMaterial,
  Vector3,
} from "three";
import type { AreaM } from "../../common/grid";
import { parseColour, type ThemeColours } from "../../plots/colours";
import type { Polygons } from "../../propagation/buildings/polygons";
import { TOWN_FRAGMENT_SHADER, TOWN_VERTEX_SHADER } from "./surface-shader";
import { townVertices } from "./town-data";

/** The buildings of one panel, in the frame of its surface, whose texture colours their roofs when phones are indoors. */
export class Town {
  readonly group = new Group();
  readonly #uniforms = { stone: { value: new Vector3() }, isIndoors: { value: false } };
  readonly #solids: Mesh<BufferGeometry, ShaderMaterial>;
  readonly #eaves = new LineSegments(
    new BufferGeometry(),
    new LineBasicMaterial({ color: new Color(0), transparent: true, depthWrite: false }),
  );
  #built: { polygons?: Polygons; key?: string } = {};

  constructor(surfaceUniforms: Record<string, IUniform>) {
    const material = new ShaderMaterial({
      uniforms: { ...surfaceUniforms, ...this.#uniforms },
      vertexShader: TOWN_VERTEX_SHADER,
      fragmentShader: TOWN_FRAGMENT_SHADER,
      side: DoubleSide,
    });
    this.#solids = new Mesh(new BufferGeometry(), material);
    // The outlines lie just over the roofs, which would otherwise hide parts of them.
    this.#eaves.position.z = 0.003;
    this.group.add(this.#solids, this.#eaves);
  }

  show(
    polygons: Polygons | undefined,
    look: { areaM: AreaM; topM: number; pxPerM: number; isIndoors: boolean; colours: ThemeColours },
  ): void {
    this.group.visible = polygons !== undefined;
    if (!polygons) return;
    const key = JSON.stringify([look.areaM, look.topM]);
    if (this.#built.polygons !== polygons || this.#built.key !== key) {
      const { positions, triangles, outlines } = townVertices(polygons, look.areaM, look.topM);
      const position = new BufferAttribute(positions, 3);
      const indexed = (indices: Uint32Array): BufferGeometry =>
        new BufferGeometry().setAttribute("position", position).setIndex(new BufferAttribute(indices, 1));
      this.#disposeGeometry();
      [this.#solids.geometry, this.#eaves.geometry] = [indexed(triangles), indexed(outlines)];
      this.#built = { polygons, key };
    }
    this.#uniforms.stone.value.set(...parseColour(look.colours.building)).divideScalar(255);
    this.#uniforms.isIndoors.value = look.isIndoors;
    // From afar, outlines would turn the town black.
    this.#eaves.material.opacity = Math.min(0.35, 0.4 * look.pxPerM);
  }

  dispose(): void {
    this.#disposeGeometry();
    this.#solids.material.dispose();
    this.#eaves.material.dispose();
  }

  #disposeGeometry(): void {
    this.#solids.geometry.dispose();
    this.#eaves.geometry.dispose();
  }
}
