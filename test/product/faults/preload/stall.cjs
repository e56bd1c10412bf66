// Keeps the thread busy for good, as a long comparison would, once it has opened a file whose name ends in STALL_AT.
const fs = module.require("node:fs");

const { openSync } = fs;
fs.openSync = (path, ...rest) => {
  const descriptor = openSync(path, ...rest);
  if (!String(path).endsWith(process.env.STALL_AT)) return descriptor;
  fs.writeSync(2, " stalled");
  for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
};
module.require("node:module").syncBuiltinESMExports();
