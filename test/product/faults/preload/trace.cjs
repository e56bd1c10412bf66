// Writes to the file TRACE each call that writes, syncs, renames or removes a file, in order, with its paths.
const fs = module.require("node:fs");
const { resolve } = module.require("node:path");

const { openSync, writeSync, existsSync } = fs;
const trace = openSync(process.env.TRACE, "a");
const opened = new Map();
const note = (...call) => writeSync(trace, `${JSON.stringify(call)}\n`);
const full = (path) => resolve(String(path));

function watch(name, before) {
  const real = fs[name];
  fs[name] = (...args) => (before(...args), real(...args));
}

fs.openSync = (path, flags, ...rest) => {
  const descriptor = openSync(path, flags, ...rest);
  opened.set(descriptor, full(path));
  if (/[wa+]/.test(flags)) note("write", full(path));
  return descriptor;
};
for (const name of ["writeFileSync", "appendFileSync", "createWriteStream"])
  watch(name, (path) => note("write", full(path)));
watch("fsyncSync", (descriptor) => note("sync", opened.get(descriptor)));
watch("renameSync", (from, to) => note("rename", full(from), full(to)));
watch("rmSync", (path) => existsSync(path) && note("remove", full(path)));
module.require("node:module").syncBuiltinESMExports();
