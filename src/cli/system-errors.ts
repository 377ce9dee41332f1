import { getSystemErrorMap } from "node:util";
import { messageOf } from "../common/errors";

/** The system's name for a failure, such as "ENOENT". */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A failure in words, such as "no space left on device", without the call and path that Node adds. */
export function reasonOf(error: unknown): string {
  const errno = (error as NodeJS.ErrnoException | undefined)?.errno;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? messageOf(error);
}
