/** The syntax of a makefile, as GNU make has it. */

export interface Assignment {
  kind: "assignment";
  name: string;
  /** What stands before the `=`. */
  operator: "" | ":" | "+" | "?" | "!";
  value: string;
  isOverride: boolean;
  /** Whether it holds only while some target is made. */
  isForTarget: boolean;
}

export interface Condition {
  kind: "condition";
  directive: string;
  test: string;
  ifTrue: Statement[];
  ifFalse: Statement[];
}

export type Statement =
  | Assignment
  | Condition
  | { kind: "include"; names: string; isOptional: boolean }
  | { kind: "recipe"; text: string }
  /** A line that is there for what expanding it does, as one with `$(eval ...)` is. */
  | { kind: "expansion"; text: string };

const MODIFIERS = /^(?:(?:override|export|private)\s+(?![:+?!]*=))*/;
const CONDITION = /^(else\s+)?(ifn?eq|ifn?def)(?=[\s(])\s*(.*)/;

export function statementsIn(text: string): Statement[] {
  const lines = text.replace(/[ \t]*\\\r?\n\s*?(?=\S|$)/gm, " ").split(/\r?\n/);
  const all: Statement[] = [];
  const open: { condition: Condition; outer: Statement[] }[] = [];
  let current = all;
  let isInRule = false;
  for (let at = 0; at < lines.length; at++) {
    if (isInRule && lines[at].startsWith("\t")) {
      current.push({ kind: "recipe", text: lines[at].slice(1) });
      continue;
    }
    const line = withoutComment(lines[at]).trim();
    const opening = CONDITION.exec(line);
    if (opening) {
      const [, isChained, directive, test] = opening;
      const condition: Condition = { kind: "condition", directive, test, ifTrue: [], ifFalse: [] };
      const before = isChained ? open.pop() : undefined;
      (before?.condition.ifFalse ?? current).push(condition);
      open.push({ condition, outer: before?.outer ?? current });
      current = condition.ifTrue;
    } else if (line === "else") current = open.at(-1)?.condition.ifFalse ?? current;
    else if (line === "endif") current = open.pop()?.outer ?? current;
    else if (opensDefinition(line)) {
      const end = endOfDefinition(lines, at);
      const head = line.replace(/\bdefine\s+/, "").replace(/=?$/, "=");
      const assignment = assignmentIn(head, false);
      if (assignment) current.push({ ...assignment, value: lines.slice(at + 1, end).join("\n") });
      [at, isInRule] = [end, false];
    } else if (line !== "") {
      const plain = includeIn(line) ?? assignmentIn(line, false);
      const colon = plain ? -1 : indexOutsideReferences(line, ":");
      isInRule = colon >= 0;
      if (isInRule) current.push(...afterTargets(line.slice(colon + 1).replace(/^:/, "")));
      else current.push(plain ?? { kind: "expansion", text: line });
    }
  }
  return all;
}

/** Of the first of these characters that is in no brackets. -1 if there is none. */
export function indexOutsideReferences(text: string, characters: string, from = 0): number {
  for (let at = from, depth = 0; at < text.length; at++) {
    const character = text[at];
    if (depth === 0 && characters.includes(character)) return at;
    const opens = depth > 0 || text[at - 1] === "$" || character === "(";
    if (opens && (character === "(" || character === "{")) depth++;
    else if (depth > 0 && (character === ")" || character === "}")) depth--;
  }
  return -1;
}

function withoutComment(line: string): string {
  return line.replace(/(?<!\\)#.*/, "").replaceAll("\\#", "#");
}

function opensDefinition(line: string): boolean {
  return /^define\s+(?![:+?!]*=)/.test(line.trim().replace(MODIFIERS, ""));
}

function endOfDefinition(lines: readonly string[], start: number): number {
  let at = start + 1;
  for (let depth = 1; at < lines.length; at++) {
    if (opensDefinition(lines[at])) depth++;
    else if (/^\s*endef\b/.test(lines[at]) && --depth === 0) break;
  }
  return at;
}

function includeIn(line: string): Statement | undefined {
  const [, mark, names] = /^([-s]?)include\s+(?![:+?!]*=)(.*)/.exec(line) ?? [];
  return names === undefined ? undefined : { kind: "include", names, isOptional: mark !== "" };
}

function assignmentIn(line: string, isForTarget: boolean): Assignment | undefined {
  const text = line.replace(MODIFIERS, "");
  const at = indexOutsideReferences(text, ":=;");
  const sign = at < 0 ? undefined : /^:*=/.exec(text.slice(at))?.[0];
  if (sign === undefined) return undefined;
  const mark = sign === "=" ? text[at - 1] : ":";
  const operator = mark === ":" || mark === "+" || mark === "?" || mark === "!" ? mark : "";
  return {
    kind: "assignment",
    name: text.slice(0, sign === "=" ? at - operator.length : at).trim(),
    operator,
    value: text.slice(at + sign.length).trim(),
    isOverride: line.slice(0, line.length - text.length).includes("override"),
    isForTarget,
  };
}

/** What follows the colon of a rule: a variable for its targets, or a recipe after a semicolon. */
function afterTargets(text: string): Statement[] {
  const assignment = assignmentIn(text.trim(), true);
  if (assignment) return [assignment];
  const at = indexOutsideReferences(text, ";");
  return at < 0 ? [] : [{ kind: "recipe", text: text.slice(at + 1) }];
}
