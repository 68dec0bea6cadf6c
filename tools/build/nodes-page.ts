/** Makes docs/nodes.md from the types of the public tree. A test keeps the page current. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT } from "../project.js";

export interface Entry {
  name: string;
  /** What its `type` field holds, if it is a node. */
  type?: string;
  description: string;
  example?: string;
  /** The lines between its braces, or the members of a union. */
  body: string;
  parent?: string;
}

const ITEM =
  /^\/\/ ## (.*)$|^\/\*\*((?:(?!\*\/).|\n)*)\*\/\nexport (?:interface (\w+)(?: extends (\w+))? \{\n([^}]*(?:.+\}[^}]*)*)^\}|type (\w+) =([^;]*);)/gm;

/** Headings and entries, in the order of the source. */
export function readNodeTypes(): (string | Entry)[] {
  const source = readFileSync(join(PROJECT_ROOT, "src/tree/nodes.ts"), "utf8");
  return [...source.matchAll(ITEM)].map(
    ([, heading, comment, name, parent, fields, union, members]) => {
      if (heading) return heading;
      const [description, example] = comment.replace(/^ ?\*? ?/gm, "").split("\n\n    ");
      const type = /^ {2}type: "(\w+)";\n/.exec(fields ?? "");
      const body = fields?.slice(type?.[0].length) ?? members;
      return {
        name: name ?? union,
        type: type?.[1],
        description: description.trim(),
        example: example?.trim(),
        body,
        parent,
      };
    },
  );
}

export function referencePage(): string {
  const items = readNodeTypes();
  const entries = items.filter((item) => typeof item !== "string");
  const linked = (text: string) =>
    text.replace(/(?<!")\b[A-Z]\w+/g, (word) => {
      const entry = entries.find(({ name }) => name === word);
      const title = entry?.type ?? word;
      return entry ? `[${title}](#${title.toLowerCase()})` : word;
    });
  const sections = items.map((item) =>
    typeof item === "string" ? `## ${item}` : section(item, linked),
  );
  const head = `# Node types

What [\`platen/tree\`](tree.md) reads and prints. This page is made from \`src/tree/nodes.ts\`.
A heading is a node's \`type\`. A field with \`?\` may be absent.

## Common fields`;
  return `${[head, ...sections].join("\n\n")}\n`;
}

function section(entry: Entry, linked: (text: string) => string): string {
  const { name, type, description, example, body, parent } = entry;
  const rows = [
    ...body.matchAll(/^(?: {2}\/\*\*((?:(?!\*\/).|\n)*)\*\/\n)? {2}(\w+\??): (.*);$/gm),
  ].map(([, note = "", field, holds]) => {
    const meaning = note.replace(/\s*\n\s*\*?\s*/g, " ").trim();
    const cells = [
      `\`${field}\``,
      linked(holds)
        .replace(/"[^"]*"/g, "`$&`")
        .replace(/\[\]/g, "\\[]"),
      meaning,
    ];
    return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  });
  const notes = [
    type && type !== name && `Its TypeScript name is \`${name}\`.`,
    parent === "FormBase" && linked("It has the fields of FormBase too."),
  ];
  return [
    `### ${type ?? name}`,
    [description, ...notes].filter(Boolean).join(" "),
    example && `\`\`\`erlang\n${example}\n\`\`\``,
    rows.length > 0
      ? ["| Field | Holds | |", "| --- | --- | --- |", ...rows].join("\n")
      : linked(body.match(/\w+/g)?.join(", ") ?? ""),
  ]
    .filter(Boolean)
    .join("\n\n");
}
