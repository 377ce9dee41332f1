import { PAPER_HEADING, paperReport } from "../../plots/paper/report";
import { VALIDATION_HEADING, validationReport } from "../../plots/validate/report";
import { reportMounter } from "./report-view";

export const mountPaperView = reportMounter({
  heading: PAPER_HEADING,
  archiveName: "otdoa-paper.zip",
  compute: (worker, request, options) => worker.call("paper", request, options),
  report: paperReport,
});

export const mountValidationView = reportMounter({
  heading: VALIDATION_HEADING,
  archiveName: "otdoa-validation.zip",
  compute: (worker, request, options) => worker.call("validation", request, options),
  report: validationReport,
});
