import { makeShaderDataDefinitions, type StructDefinitions, setTypedValues } from "webgpu-utils";
import layout from "../../../shaders/layout.wgsl?raw";
import network from "../../../shaders/network.wgsl?raw";

type StructName =
  | "Model"
  | "Stage"
  | "GainBlock"
  | "Scan"
  | "TapGroup"
  | "KeptBlock"
  | "Batch"
  | "Link"
  | "FixBatch"
  | "FixLink"
  | "FixPoint"
  | "Network"
  | "Point"
  | "Site"
  | "Cell"
  | "Path"
  | "LinkBatch"
  | "Reading"
  | "Waiting"
  | "QueueLength";

let definitions: StructDefinitions | undefined;

function definition(name: StructName): StructDefinitions[string] {
  definitions ??= makeShaderDataDefinitions(layout + network).structs;
  return definitions[name];
}

export function structBytes(name: StructName): number {
  return definition(name).size;
}

/** Values laid out as shaders/layout.wgsl declares the struct, `strideBytes` apart. Never empty, so it can be bound. */
export function packStructs(
  name: StructName,
  values: object[],
  strideBytes = structBytes(name),
): ArrayBuffer {
  const bytes = new ArrayBuffer(Math.max(1, values.length) * strideBytes);
  for (const [index, value] of values.entries())
    setTypedValues(definition(name), value, bytes, index * strideBytes);
  return bytes;
}

/** One field of each of many structs of f32 and u32 alone: value n is at `view[first + n × stride]`. */
export interface Column {
  view: Float32Array | Uint32Array;
  first: number;
  stride: number;
}

const fieldsByStruct = new Map<StructName, { field: string; first: number; isWhole: boolean }[]>();

export function columnsOf(name: StructName, bytes: ArrayBuffer): Record<string, Column> {
  const fields =
    fieldsByStruct.get(name) ??
    Object.entries(definition(name).fields).map(([field, { offset, type }]) => ({
      field,
      first: offset / 4,
      isWhole: "type" in type && type.type === "u32",
    }));
  fieldsByStruct.set(name, fields);
  const [floats, words, stride] = [new Float32Array(bytes), new Uint32Array(bytes), structBytes(name) / 4];
  const columns: Record<string, Column> = {};
  for (const { field, first, isWhole } of fields)
    columns[field] = { view: isWhole ? words : floats, first, stride };
  return columns;
}

/** Structs of f32 and u32 alone, field by field. A field that is not given is 0. */
export function packColumns(
  name: StructName,
  count: number,
  fields: Record<string, ArrayLike<number> | ((index: number) => number)>,
): ArrayBuffer {
  const bytes = new ArrayBuffer(structBytes(name) * Math.max(1, count));
  const columns = columnsOf(name, bytes);
  for (const [field, values] of Object.entries(fields)) {
    const { view, first, stride } = columns[field];
    if (typeof values === "function")
      for (let index = 0; index < count; index++) view[first + index * stride] = values(index);
    else for (let index = 0; index < count; index++) view[first + index * stride] = values[index];
  }
  return bytes;
}

/** As `packStructs`, and many times as fast, for a struct of f32 and u32 alone. */
export function packScalars<Value extends object>(name: StructName, values: Value[]): ArrayBuffer {
  const bytes = new ArrayBuffer(structBytes(name) * Math.max(1, values.length));
  for (const [field, { view, first, stride }] of Object.entries(columnsOf(name, bytes))) {
    for (let index = 0; index < values.length; index++)
      view[first + index * stride] = (values[index][field as keyof Value] ?? 0) as number;
  }
  return bytes;
}

/** What the shaders take for an infinite error. */
const FAILED_M = 1e30;

export function unpackErrorsM(bytes: ArrayBuffer): Float32Array {
  const errorsM = new Float32Array(bytes);
  for (let at = 0; at < errorsM.length; at++) if (errorsM[at] > FAILED_M / 2) errorsM[at] = Infinity;
  return errorsM;
}
