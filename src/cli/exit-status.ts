export const ExitStatus = {
  success: 0,
  badInput: 1,
  badUsage: 2,
  internalError: 70,
  stepLimit: 124,
  machineFault: 125,
  /** As a shell reports death by SIGPIPE. */
  closedPipe: 141,
} as const;

export { UsageError } from "../support/usage-error.ts";
