// Runs another relais command to its end just as this one, having read project.json, opens its first table.
const { execFileSync } = module.require("node:child_process");
const files = module.require("node:fs/promises");

const { open } = files;
let overtaken = false;
files.open = (path, ...rest) => {
  if (!overtaken && String(path).endsWith(".csv")) {
    overtaken = true;
    const env = { ...process.env, NODE_OPTIONS: "" };
    execFileSync(process.execPath, [process.argv[1], ...process.env.WRITER.split(" ")], {
      env,
      stdio: "ignore",
    });
  }
  return open(path, ...rest);
};
module.require("node:module").syncBuiltinESMExports();
