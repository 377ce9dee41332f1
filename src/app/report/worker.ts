import type { EngineChoice } from "../../engines/engine";
import { computePaper } from "../../study/paper/compute-paper";
import { usingEngine } from "../../study/run";
import { computeValidation } from "../../study/validate/compute-validation";
import { type CallOptions, serve } from "../compute/rpc";

export interface ReportRequest {
  engine: EngineChoice;
  seed: number;
}

const services = {
  paper: ({ engine: choice, seed }: ReportRequest, options: CallOptions) =>
    usingEngine({ engine: choice }, (engine) => computePaper({ ...options, engine, seed })),
  validation: ({ engine: choice, seed }: ReportRequest, options: CallOptions) =>
    usingEngine({ engine: choice }, (engine) => computeValidation({ ...options, engine, seed })),
};

export type Services = typeof services;

serve(services);
