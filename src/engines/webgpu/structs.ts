import { makeShaderDataDefinitions, type StructDefinitions, setTypedValues } from "webgpu-utils";
import layout from "../../../shaders/layout.wgsl?raw";

type StructName = "Model" | "Stage" | "GainBlock" | "Batch" | "Link" | "Reading" | "Waiting" | "QueueLength";

let definitions: StructDefinitions | undefined;

function definition(name: StructName): StructDefinitions[string] {
  definitions ??= makeShaderDataDefinitions(layout).structs;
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

/** The shaders' FAILED_M, less what float32 rounds away. */
const FAILED_FROM_M = 1e29;

/** Turns the shaders' stand-in for an infinite error into Infinity. */
export function unpackErrorsM(bytes: ArrayBuffer): Float32Array {
  return new Float32Array(bytes).map((errorM) => (errorM > FAILED_FROM_M ? Infinity : errorM));
}
