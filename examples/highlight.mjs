// Usage: node highlight.mjs FILE > FILE.html
// Writes a module as highlighted HTML, in which each local call links to its function.
import { readFileSync } from "node:fs";
import { parse, print, walk } from "platen/tree";

const [filepath] = process.argv.slice(2);
const { tree } = parse(readFileSync(filepath, "utf8"), { filepath });

const escapeHtml = (text) => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
const idOf = (name, arity) => `${name.value}/${arity}`;

const definitions = new Map();
const uses = new Map();
walk(tree, {
  enter(node) {
    if (node.type === "FunctionDeclaration" && node.clauses[0].name?.type === "Atom") {
      const [{ name, parameters }] = node.clauses;
      definitions.set(name, idOf(name, parameters.length));
    } else if (node.type === "Call" && node.callee.type === "Atom") {
      uses.set(node.callee, idOf(node.callee, node.arguments.length));
    } else if (node.type === "NameWithArity" || (node.type === "FunReference" && !node.module)) {
      uses.set(node.name, idOf(node.name, node.arity?.value));
    }
    return node.type === "Attribute" && node.name.value === "export_type" ? "skip" : undefined;
  },
});
const defined = new Set(definitions.values());

const COLOURS = {
  Comment: "#6e7781",
  String: "#0a7d33",
  Sigil: "#0a7d33",
  Character: "#0a7d33",
  Integer: "#0550ae",
  Float: "#0550ae",
  Variable: "#953800",
  MacroName: "#8250df",
};

function decorate(node) {
  if (definitions.has(node)) {
    return { before: `<b id="${escapeHtml(definitions.get(node))}">`, after: "</b>" };
  }
  if (defined.has(uses.get(node))) {
    const fragment = escapeHtml(encodeURIComponent(uses.get(node)));
    return { before: `<a href="#${fragment}">`, after: "</a>" };
  }
  return node.type in COLOURS
    ? { before: `<span class="${node.type}">`, after: "</span>" }
    : undefined;
}

const rules = Object.entries(COLOURS).map(([type, colour]) => `.${type} { color: ${colour} }`);
console.log(`<!doctype html>
<meta charset="utf-8">
<title>${escapeHtml(filepath)}</title>
<style>${rules.join("\n")}</style>
<pre>${print(tree, { decorate, escape: escapeHtml })}</pre>`);
