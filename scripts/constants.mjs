// V8 compiles a module's constants into the loops that use them, which makes a loop over constant arrays up to four
// times as fast. It does not do so for a `var`, which esbuild makes of every top-level `const`, nor for a name that is
// imported or exported. This gives a bundle its constants back.
import { parse } from "acorn";
import { analyze } from "eslint-scope";
import MagicString from "magic-string";

export function withConstants(code) {
  const comments = [];
  const tree = parse(code, {
    ecmaVersion: "latest",
    sourceType: "module",
    ranges: true,
    onComment: comments,
  });
  const [scope] = analyze(tree, { ecmaVersion: 2022, sourceType: "module" }).globalScope.childScopes;
  const neverChanges = ({ defs, references }) =>
    defs.length === 1 && references.every((reference) => reference.init || !reference.isWrite());
  // esbuild heads each module with its path. Other people's code may use a `var` before it is set, and is left alone.
  const heads = comments.filter(({ start, value }) => code[start - 1] === "\n" && /^ \S+\/\S+$/.test(value));
  const isOurs = (node) => heads.findLast(({ start }) => start < node.start)?.value.startsWith(" src/");

  const edited = new MagicString(code);
  const constants = new Set();
  for (const node of tree.body) {
    if (node.kind !== "var" || !isOurs(node) || !node.declarations.every(({ init }) => init)) continue;
    const declared = scope.variables.filter(({ defs }) => defs[0].parent === node);
    if (!declared.every(neverChanges)) continue;
    edited.update(node.start, node.start + "var".length, "const");
    for (const { name } of declared) constants.add(name);
  }
  for (const node of tree.body.filter(({ type }) => type === "ExportNamedDeclaration")) {
    for (const { start, end, local, exported } of node.specifiers) {
      if (!constants.has(local.name)) continue;
      edited.appendLeft(node.start, `const ${exported.name}$out = ${local.name};\n`);
      edited.update(start, end, `${exported.name}$out as ${exported.name}`);
    }
  }
  return edited.toString();
}
