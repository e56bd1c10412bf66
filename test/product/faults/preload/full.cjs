// Sends what is written to a file whose name ends in FULL_AT to a device that has no space.
const fs = module.require("node:fs");

const { openSync } = fs;
fs.openSync = (path, flags, ...rest) =>
  openSync(
    ["w", "r+"].includes(flags) && String(path).endsWith(process.env.FULL_AT) ? "/dev/full" : path,
    flags,
    ...rest,
  );
module.require("node:module").syncBuiltinESMExports();
