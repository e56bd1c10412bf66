// Bundles the product into dist/, so that it starts quickly and installs without a network.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { withConstants } from "./constants.mjs";
import { licences } from "./licences.mjs";

const tool = (script, ...args) =>
  execFileSync(process.execPath, [script, ...args], { stdio: ["ignore", 2, 2] });

/** ink-table `require`s Ink, which awaits as it loads. The two components that it uses don't. */
const inkForTable = {
  name: "ink-for-table",
  setup(bundler) {
    const shim = { path: "ink", namespace: "ink-for-table" };
    const contents = ["Box", "Text"]
      .map((name) => `export { default as ${name} } from "./${name}.js";`)
      .join("");
    bundler.onResolve({ filter: /^ink$/ }, ({ importer }) =>
      importer.includes("ink-table") ? shim : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: shim.namespace }, () => ({
      contents,
      resolveDir: "node_modules/ink/build/components",
    }));
  },
};

rmSync("dist", { recursive: true, force: true });
tool(
  "node_modules/assemblyscript/bin/asc.js",
  ...["assembly/kernel.ts", "--outFile", "dist/kernel.wasm", "-O3", "--noAssert"],
  ...["--enable", "simd", "--runtime", "stub", "--importMemory"],
);
const program = await build({
  metafile: true,
  entryPoints: {
    relais: "src/cli/main.ts",
    index: "src/index.ts",
    worker: "src/workflow/threads/worker.ts",
    viewer: "src/viewer/worker.ts",
    host: "src/screens/calls/worker.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  define: { "process.env.NODE_ENV": '"production"' },
  // Bundled CommonJS packages load Node's own modules through `require`.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
  },
  // Ink asks for it only when DEV=true, and does without.
  external: ["react-devtools-core"],
  plugins: [inkForTable],
  logLevel: "warning",
});
for (const [path, { inputs }] of Object.entries(program.metafile.outputs)) {
  if (Object.keys(inputs).some((input) => input.startsWith("src/engine/")))
    writeFileSync(path, withConstants(readFileSync(path, "utf8")));
}
const page = await build({
  metafile: true,
  entryPoints: [
    { in: "src/viewer/page/main.ts", out: "page" },
    { in: "src/viewer/page/page.css", out: "page" },
  ],
  outdir: "dist",
  bundle: true,
  minify: true,
  target: "es2022",
  plugins: [inkForTable],
  logLevel: "warning",
});
// The kernel holds parts of AssemblyScript's standard library.
writeFileSync(
  "dist/THIRD-PARTY-LICENSES.txt",
  licences([program.metafile, page.metafile], ["node_modules/assemblyscript"]),
);
chmodSync("dist/relais.js", 0o755);
if (process.argv.includes("--types")) {
  tool("node_modules/typescript/bin/tsc", "--project", "scripts/tsconfig.types.json");
}
