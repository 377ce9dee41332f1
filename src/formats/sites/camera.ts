import type { Column } from "./columns";

const VIEW = ["longitude", "latitude", "altitude", "heading", "tilt", "range", "roll"];

/**
 * KML turned into a table has each placemark's `coordinates`, and beside them its LookAt or Camera. Those columns
 * say how Google Earth shows the place, though their names are those of a position and an antenna.
 */
export function cameraColumns(all: Column[]): Column[] {
  if (!all.some(({ words }) => words.includes("coordinates"))) return [];
  const marked = all.filter(({ plain }) => /lookat|camera/.test(plain));
  if (marked.length > 0) return marked;
  const has = (name: string): boolean => all.some(({ words }) => words.includes(name));
  const isView = has("heading") && has("tilt") && (has("range") || has("roll")) && has("altitude");
  return isView ? all.filter(({ words }) => VIEW.includes(words.at(-1) ?? "")) : [];
}
