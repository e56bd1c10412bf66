// Fails REFUSED_CALL, which is "rename" or "unlink", for a file whose name ends in IMMOVABLE. REFUSAL is the
// system's error, or a fault of the program if it does not begin with a code.
const fs = module.require("node:fs");

const { REFUSED_CALL, IMMOVABLE, REFUSAL = "EBUSY: resource busy or locked" } = process.env;
const name = { rename: "renameSync", unlink: "rmSync" }[REFUSED_CALL];
const real = fs[name];
fs[name] = (path, ...rest) => {
  if (!String(path).endsWith(IMMOVABLE) || !fs.existsSync(path)) return real(path, ...rest);
  throw Object.assign(new Error(`${REFUSAL}, ${REFUSED_CALL} '${path}'`), {
    code: /^E[A-Z]+(?=:)/.exec(REFUSAL)?.[0],
  });
};
module.require("node:module").syncBuiltinESMExports();
