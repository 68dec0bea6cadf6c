// Usage: node rename.mjs MODULE:FUNCTION/ARITY NEW_NAME FOLDER...
// Renames a function in the modules under the folders. Only the forms that name it change.
// It does not see a name that is passed as an atom, as to apply/3, or that a header uses.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { resolveOptions } from "platen";
import { parse, print, walk } from "platen/tree";

const [target = "", newName, ...folders] = process.argv.slice(2);
const [, home, oldName, arity] = /^(.+):(.+)\/(\d+)$/.exec(target) ?? [];
if (folders.length === 0 || !home)
  stop("Usage: node rename.mjs MODULE:FUNCTION/ARITY NEW_NAME FOLDER...");

function stop(message) {
  console.error(message);
  process.exit(2);
}

/** If `node` names a function: the name, the arity, and the module unless it is a local one. */
function mentionIn(node, parent) {
  switch (node.type) {
    case "FunctionClause":
      return (
        parent.type === "FunctionDeclaration" && { name: node.name, count: node.parameters.length }
      );
    case "Specification":
      return node.keyword === "spec" && { ...node, count: node.signatures[0].parameters.length };
    case "Call": {
      const callee = node.callee.type === "QualifiedName" ? node.callee : { name: node.callee };
      return { ...callee, count: node.arguments.length };
    }
    case "FunReference":
    case "NameWithArity":
      return { ...node, count: node.arity?.value };
    default:
      return false;
  }
}

/** The atoms in `tree` that name the function. */
function namesIn(tree, filepath) {
  const own = basename(filepath, ".erl");
  const isImported = (form) =>
    form.type === "Attribute" &&
    form.name.value === "import" &&
    form.arguments[0].value === home &&
    form.arguments[1].elements?.some(
      (each) => each.name?.value === oldName && each.arity.value === Number(arity),
    );
  const isLocal = own === home || tree.forms.some(isImported);
  const names = [];
  walk(tree, {
    enter(node, parent) {
      if (
        node.type === "Attribute" &&
        ["export_type", "optional_callbacks"].includes(node.name.value)
      )
        return "skip";
      if (node.type === "UnparsedForm" && node.text.includes(oldName)) {
        console.error(`${filepath}:${node.position.line}: this form cannot be parsed; look at it`);
      }
      const { name, module, count } = mentionIn(node, parent) || {};
      if (name?.type !== "Atom" || count !== Number(arity)) return undefined;
      const named =
        module?.type === "Macro" && module.name.value === "MODULE" ? own : module?.value;
      if (module ? named !== home : !isLocal) return undefined;
      if (name.value === newName) stop(`${filepath}: ${newName}/${arity} is taken`);
      if (name.value === oldName) names.push(name);
      return undefined;
    },
  });
  return names;
}

const paths = folders.flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
);
const results = [];
for (const filepath of paths.filter((path) => path.endsWith(".erl"))) {
  const bytes = readFileSync(filepath);
  const encoding = Buffer.from(bytes.toString()).equals(bytes) ? "utf8" : "latin1";
  const original = bytes.toString(encoding);
  const { tree } = parse(original, { filepath });
  const names = namesIn(tree, filepath);
  for (const name of names) name.value = newName;
  if (names.length === 0) continue;
  // Where the project has chosen no style, `classic` keeps the lines of an edited form too.
  const configured = resolveOptions(filepath);
  const style = Object.keys(configured).length > 0 ? configured : { style: "classic" };
  results.push([filepath, print(tree, { ...style, filepath, original }), encoding]);
}
// Only now, so that a failure leaves every file as it was.
for (const [filepath, text, encoding] of results) {
  writeFileSync(filepath, text, encoding);
  console.log(filepath);
}
