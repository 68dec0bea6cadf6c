/** The callbacks that a behaviour requires. */
import { commonToAll } from "../../common/collections.js";
import type * as Tree from "../../tree/nodes.js";
import { BEHAVIOUR_INFO } from "../built-ins.js";
import { expandedTree } from "../code/form-tree.js";
import { bare } from "../form/expressions.js";
import { type FunctionId, functionId, functionIdsIn } from "../ids.js";
import type { Build } from "../module/build.js";
import type { Module } from "../module/module.js";

/** Those that every build requires. Nothing if they cannot be told. */
export function requiredCallbacksOf(module: Module): FunctionId[] | undefined {
  const { inUnreadForms } = module.possibleUses;
  const mayBeUnread = ["callback", "optional_callbacks", BEHAVIOUR_INFO.name].some((name) =>
    inUnreadForms.has(name),
  );
  if (mayBeUnread || !module.builds[0].knows(["everyCallback"])) return undefined;
  return commonToAll(module.builds.map((build) => requiredIn(build, module)));
}

function requiredIn(build: Build, module: Module): FunctionId[] | undefined {
  const [info] = build.functions.get(BEHAVIOUR_INFO) ?? [];
  if (info) return requiredByBehaviourInfo(expandedTree(info, module).root);
  const optional = functionIdsIn(build.values("optional_callbacks"));
  return build.ofKind("callback").flatMap(({ id }) => (optional.includes(id) ? [] : id));
}

/** From a written `behaviour_info/1`. Nothing unless its answers are literals. */
export function requiredByBehaviourInfo(definition: Tree.Form): FunctionId[] | undefined {
  if (definition.type !== "FunctionDeclaration") return undefined;
  const clauses = definition.clauses as Tree.FunctionClause[];
  const [all, optional] = [answerTo("callbacks", clauses), answerTo("optional_callbacks", clauses)];
  return optional && all?.filter((id) => !optional.includes(id));
}

/** To the compiler, an atom or a crash is as good as an empty list. */
function answerTo(question: string, clauses: Tree.FunctionClause[]): FunctionId[] | undefined {
  const clause = clauses.find(({ parameters }) => {
    const pattern = bare(parameters[0]);
    return pattern.type !== "Atom" || pattern.value === question;
  });
  if (clause === undefined) return [];
  if (clause.guards?.length || clause.body.length > 1) return undefined;
  const answer = bare(clause.body[0]);
  if (answer.type === "Atom") return [];
  if (answer.type !== "List" || answer.tail) return undefined;
  const ids = answer.elements.flatMap((element) => {
    const [name, arity, extra] = element.type === "Tuple" ? element.elements : [];
    const isPair = name?.type === "Atom" && arity?.type === "Integer" && extra === undefined;
    return isPair ? functionId(name.value, Number(arity.value)) : [];
  });
  return ids.length === answer.elements.length ? ids : undefined;
}
