import type { Law } from "./law";
import { factory, type HallSettings } from "./laws/inf";
import { office } from "./laws/inh";
import { RMA } from "./laws/rma";
import { UMA } from "./laws/uma";
import { UMI } from "./laws/umi";

export const PROPAGATIONS = ["macro", "uma", "umi", "rma", "inh", "inf-sh", "inf-dh"] as const;
export const LOS_CHOICES = ["auto", "always", "never"] as const;
export type LosChoice = (typeof LOS_CHOICES)[number];

export interface LawSettings extends HallSettings {
  propagation: (typeof PROPAGATIONS)[number];
}

/** Null for the paper's law, which has no heights and no line of sight. */
export function lawOf(settings: LawSettings): Law | null {
  const { propagation } = settings;
  if (propagation === "inf-sh" || propagation === "inf-dh") return factory(propagation, settings);
  if (propagation === "inh") return office(settings.hallM);
  return { macro: null, uma: UMA, umi: UMI, rma: RMA }[propagation];
}
