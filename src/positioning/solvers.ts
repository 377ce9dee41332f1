export const SOLVERS = ["least-squares", "robust"] as const;
export type SolverName = (typeof SOLVERS)[number];
