import type { EngineChoice } from "../../engines/engine";
import { computePaper } from "../../study/paper/compute-paper";
import { usingEngine } from "../../study/run";
import { type CallOptions, serve } from "../compute/rpc";

const services = {
  paper: ({ engine: choice, seed }: { engine: EngineChoice; seed: number }, options: CallOptions) =>
    usingEngine({ engine: choice }, (engine) => computePaper({ ...options, engine, seed })),
};

export type Services = typeof services;

serve(services);
