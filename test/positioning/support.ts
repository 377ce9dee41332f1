export const ORIGIN = { xM: 0, yM: 0 };

export const placesOf = (...pairs) => pairs.map(([xM, yM]) => ({ xM, yM }));

export function ring(count, radiusM) {
  return Array.from({ length: count }, (_, place) => {
    const bearingRad = 0.4 + (2 * Math.PI * place) / count;
    return { xM: radiusM * Math.sin(bearingRad), yM: radiusM * Math.cos(bearingRad) };
  });
}
