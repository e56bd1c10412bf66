const FULL = "The disk is full. Free some space and run again.";
const DENIED = "Check the permissions of the file and its folder, or choose another place.";

const REMEDIES: Record<string, string> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: "The file has reached the size that this system allows. Choose another place.",
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: DENIED,
  EBUSY: "Close the program that has the file open.",
  EIO: "The disk or the file server failed. Run again, and tell the administrator if it recurs.",
};

/** An error of the operating system, followed by what to do about it. Undefined for any other error. */
export function explainSystemError({ code = "", message }: NodeJS.ErrnoException): string | undefined {
  return /^E[A-Z]+$/.test(code) ? `${message}. ${REMEDIES[code] ?? "Check the path."}` : undefined;
}
