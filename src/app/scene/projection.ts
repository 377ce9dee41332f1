import type { AreaM } from "../../common/grid";
import type { PointM } from "../../common/units";
import type { Camera } from "../../formats/view";
import type { Frame } from "../../plots/axes";

export type Pixel = [xPx: number, yPx: number];
type Vector = [x: number, y: number, z: number];

interface Sight {
  areaM: AreaM;
  camera: Camera;
  /** Straight down, with north up. */
  flat: boolean;
  /** The height of the colour scale's whole range, where the map's longer side is 1. */
  relief: number;
}

/**
 * A parallel projection, in which equal heights look equal everywhere and in every panel.
 * At zoom 1 the map's box just fits `frame`. A `level` is a height from 0 (the floor) to 1.
 */
export class Projection {
  readonly sight: Sight;
  readonly frame: Frame;
  readonly spanM: number;
  readonly boxHeight: number;
  /** The point of the floor that is in the middle of the frame, but for the box's height. */
  readonly centre: PointM;
  /** The screen's two axes, in the world. */
  readonly right: Vector;
  readonly up: Vector;
  readonly pxPerUnit: number;
  readonly origin: Pixel;

  constructor(sight: Sight, frame: Frame) {
    const [westM, southM, eastM, northM] = sight.areaM;
    const [azimuthDeg, elevationDeg, zoom, panEast, panNorth] = sight.camera;
    const [azimuth, elevation] = (sight.flat ? [0, 90] : [azimuthDeg, elevationDeg]).map(radians);
    this.sight = sight;
    this.frame = frame;
    this.spanM = Math.max(eastM - westM, northM - southM);
    this.boxHeight = sight.flat ? 0 : sight.relief;
    this.centre = {
      xM: (westM + eastM) / 2 + panEast * this.spanM,
      yM: (southM + northM) / 2 + panNorth * this.spanM,
    };
    const [sin, cos] = [Math.sin(azimuth), Math.cos(azimuth)];
    this.right = [cos, sin, 0];
    this.up = [-sin * Math.sin(elevation), cos * Math.sin(elevation), Math.cos(elevation)];
    const box = [(eastM - westM) / this.spanM, (northM - southM) / this.spanM, this.boxHeight];
    const extent = (axis: Vector): number => box.reduce((sum, side, i) => sum + side * Math.abs(axis[i]), 0);
    this.pxPerUnit = zoom * Math.min(frame.widthPx / extent(this.right), frame.heightPx / extent(this.up));
    this.origin = [
      frame.leftPx + frame.widthPx / 2,
      frame.topPx + frame.heightPx / 2 + (this.pxPerUnit * this.boxHeight * this.up[2]) / 2,
    ];
  }

  get pxPerM(): number {
    return this.pxPerUnit / this.spanM;
  }

  toWorld({ xM, yM }: PointM, level = 0): Vector {
    return [(xM - this.centre.xM) / this.spanM, (yM - this.centre.yM) / this.spanM, level * this.boxHeight];
  }

  toScreen(point: PointM, level = 0): Pixel {
    const [x, y, z] = this.toWorld(point, level);
    const { right, up, origin, pxPerUnit } = this;
    return [
      origin[0] + pxPerUnit * (x * right[0] + y * right[1]),
      origin[1] - pxPerUnit * (x * up[0] + y * up[1] + z * up[2]),
    ];
  }

  /** The point at height `level` that a pixel shows. */
  toGround([xPx, yPx]: Pixel, level = 0): PointM {
    const { right, up, origin, pxPerUnit, centre, spanM } = this;
    const across = (xPx - origin[0]) / pxPerUnit;
    const away = ((origin[1] - yPx) / pxPerUnit - level * this.boxHeight * up[2]) / Math.hypot(up[0], up[1]);
    return {
      xM: centre.xM + spanM * (across * right[0] - away * right[1]),
      yM: centre.yM + spanM * (across * right[1] + away * right[0]),
    };
  }
}

export function radians(angleDeg: number): number {
  return (angleDeg * Math.PI) / 180;
}
