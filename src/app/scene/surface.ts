import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  FloatType,
  Mesh,
  PlaneGeometry,
  RedFormat,
  Scene,
  ShaderMaterial,
  Vector4,
} from "three";
import type { AreaM, Grid } from "../../common/grid";
import { type ColourScale, PALETTES, scalePosition } from "../../plots/colours";
import { roundTicks } from "../../plots/ticks";
import type { Picture } from "../layers/picture";
import { areaOf } from "../layers/sampling";
import type { Viewport } from "./layout";
import { levelTexels, sheetVertices } from "./surface-data";
import { FRAGMENT_SHADER, MOST_CONTOURS, VERTEX_SHADER } from "./surface-shader";

const MOST_VERTICES_PER_SIDE = { small: 104, large: 256 };

/** One panel's three.js objects. They are made once; only the geometry and textures are replaced. */
export class Surface {
  readonly scene = new Scene();
  readonly #uniforms = {
    levels: { value: new DataTexture() },
    palette: { value: new DataTexture() },
    toTexel: { value: new Vector4() },
    categorical: { value: false },
    contours: { value: new Float32Array(MOST_CONTOURS) },
    contourCount: { value: 0 },
    contourOpacity: { value: 0 },
    pixelRatio: { value: 1 },
  };
  readonly #sheet = new Mesh(new BufferGeometry(), this.#material(false));
  /** Hatched under the holes, and clear elsewhere. */
  readonly #floor = new Mesh(unitSquare(), this.#material(true));
  #built: { values?: Float32Array; key?: string } = {};

  constructor() {
    this.scene.add(this.#sheet, this.#floor);
  }

  show({ panel, projection, small }: Viewport, { colouring }: Picture, pixelRatio: number): void {
    this.scene.visible = Boolean(panel.map && panel.values && colouring);
    if (!panel.map || !panel.values || !colouring) return;
    const { scale, layer } = colouring;
    const areaM = areaOf(panel.grid);
    const level = projection.boxHeight === 0;
    const mostPerSide = level ? 0 : MOST_VERTICES_PER_SIDE[small ? "small" : "large"];
    const key = JSON.stringify([scale.kind, scale.log, scale.domain, areaM, mostPerSide]);
    if (this.#built.values !== panel.values || this.#built.key !== key) {
      this.#build(panel.map.grid, panel.values, scale, areaM, mostPerSide);
      this.#built = { values: panel.values, key };
    }
    this.#setContours(scale, layer.contours);
    this.#uniforms.contourOpacity.value = level ? 0.55 : 0.22;
    this.#uniforms.pixelRatio.value = pixelRatio;
    const [westM, southM, eastM, northM] = areaM;
    const { spanM, boxHeight } = projection;
    this.scene.position.set(...projection.toWorld({ xM: westM, yM: southM }));
    this.scene.scale.set((eastM - westM) / spanM, (northM - southM) / spanM, boxHeight || 1);
  }

  dispose(): void {
    this.#disposeData();
    this.#floor.geometry.dispose();
    this.#floor.material.dispose();
    this.#sheet.material.dispose();
  }

  /** With `mostPerSide` 0 the sheet is level. */
  #build(grid: Grid, values: Float32Array, scale: ColourScale, areaM: AreaM, mostPerSide: number): void {
    this.#disposeData();
    const texels = levelTexels(grid, values, scale);
    const { columns, rows, x0M, y0M, stepM } = texels.grid;
    const colours = Uint8Array.from(PALETTES[scale.kind].flatMap((rgb) => [...rgb, 255]));
    const { levels, palette, toTexel, categorical } = this.#uniforms;
    levels.value = new DataTexture(texels.levels, columns, rows, RedFormat, FloatType);
    palette.value = new DataTexture(colours, colours.length / 4, 1);
    levels.value.needsUpdate = true;
    palette.value.needsUpdate = true;
    toTexel.value
      .set(areaM[2] - areaM[0], areaM[3] - areaM[1], areaM[0] - x0M, areaM[1] - y0M)
      .divideScalar(stepM);
    categorical.value = scale.kind === "categorical";
    this.#sheet.geometry = mostPerSide ? relief(sheetVertices(areaM, texels, mostPerSide)) : unitSquare();
    this.#floor.visible = texels.levels.some((level) => level < 0);
  }

  /** At the colour bar's ticks, but for its ends, where clipped values make a plateau. */
  #setContours(scale: ColourScale, wanted: boolean): void {
    const levels = (wanted ? roundTicks(scale.domain, scale.log) : [])
      .map((tick) => scalePosition(scale, tick))
      .filter((level) => level > 0 && level < 1)
      .slice(0, MOST_CONTOURS);
    this.#uniforms.contours.value.set(levels);
    this.#uniforms.contourCount.value = levels.length;
  }

  #material(isFloor: boolean): ShaderMaterial {
    return new ShaderMaterial({
      uniforms: { ...this.#uniforms, isFloor: { value: isFloor } },
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      side: DoubleSide,
    });
  }

  #disposeData(): void {
    this.#sheet.geometry.dispose();
    this.#uniforms.levels.value.dispose();
    this.#uniforms.palette.value.dispose();
  }
}

function unitSquare(): BufferGeometry {
  return new PlaneGeometry().translate(0.5, 0.5, 0);
}

function relief({ positions, indices }: ReturnType<typeof sheetVertices>): BufferGeometry {
  const geometry = new BufferGeometry()
    .setAttribute("position", new BufferAttribute(positions, 3))
    .setIndex(new BufferAttribute(indices, 1));
  geometry.computeVertexNormals();
  return geometry;
}
