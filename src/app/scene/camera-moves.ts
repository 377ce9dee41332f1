import { CAMERA_LIMITS, type Camera } from "../../formats/view";
import { clamp } from "../layers/sampling";
import { type Pixel, Projection } from "./projection";

const DEGREES_PER_PX = 0.35;
const MIDDLE_LEVEL = 0.5;

/** Within the limits, and rounded so that links stay short. */
function tidy([azimuthDeg, elevationDeg, zoom, panEast, panNorth]: Camera): Camera {
  const { lowestDeg, highestDeg, leastZoom, mostZoom, pan } = CAMERA_LIMITS;
  const round = (value: number, decimals: number): number => Number(value.toFixed(decimals)) + 0;
  return [
    round(azimuthDeg % 360, 1),
    round(clamp(elevationDeg, lowestDeg, highestDeg), 1),
    round(clamp(zoom, leastZoom, mostZoom), 3),
    round(clamp(panEast, -pan, pan), 5),
    round(clamp(panNorth, -pan, pan), 5),
  ];
}

export function turned({ sight }: Projection, [rightPx, downPx]: Pixel): Camera {
  const [azimuthDeg, elevationDeg, ...rest] = sight.camera;
  return tidy([azimuthDeg - rightPx * DEGREES_PER_PX, elevationDeg + downPx * DEGREES_PER_PX, ...rest]);
}

/** Zooms by `factor`, and carries what was under the pixel `from` to the pixel `to`. */
export function carried(projection: Projection, from: Pixel, to: Pixel, factor = 1): Camera {
  const { sight, frame, spanM } = projection;
  const [azimuthDeg, elevationDeg, zoom, panEast, panNorth] = tidy(
    sight.camera.with(2, sight.camera[2] * factor) as Camera,
  );
  const zoomed = new Projection(
    { ...sight, camera: [azimuthDeg, elevationDeg, zoom, panEast, panNorth] },
    frame,
  );
  const [held, arrived] = [projection.toGround(from, MIDDLE_LEVEL), zoomed.toGround(to, MIDDLE_LEVEL)];
  const pan = [panEast + (held.xM - arrived.xM) / spanM, panNorth + (held.yM - arrived.yM) / spanM] as const;
  return tidy([azimuthDeg, elevationDeg, zoom, ...pan]);
}
