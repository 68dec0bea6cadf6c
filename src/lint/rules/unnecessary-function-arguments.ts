import { findingAt, type Rule, subjectOfKey } from "../rule.js";

export const unnecessaryFunctionArguments: Rule = {
  name: "unnecessary_function_arguments",
  origin: "hank",
  isDefault: false,
  kind: "dead",
  inModule(module) {
    if (module.blindness ?? module.openness) return [];
    // Whoever calls a fun, or an escript's `main`, has chosen its arity.
    const passed = new Set(module.file.kind === "escript" ? ["main/1"] : []);
    for (const { facts } of module.forms)
      for (const { how, key } of facts.calls) if (how === "fun") passed.add(key);
    const functions = module.forms.filter(({ facts }) => facts.kind === "function");
    return functions.flatMap((reading) => {
      const { key, name, position, ignoredParameters } = reading.facts;
      if (ignoredParameters.length === 0 || passed.has(key) || module.mentions.has(name)) return [];
      const [first, ...others] = functions.filter(({ facts }) => facts.key === key);
      if (first !== reading || reading.facts.calls.some((call) => call.name === "nif_error"))
        return [];
      const mayUseMore = module.otherNames(reading).size > 0;
      return ignoredParameters
        .filter(
          (number) =>
            !mayUseMore && others.every(({ facts }) => facts.ignoredParameters.includes(number)),
        )
        .map((number) => ({
          ...findingAt(reading.form, position, `${key} does not need its argument ${number}`),
          subjects: [`${subjectOfKey(key)} ${number}`],
          key,
        }));
    });
  },
  isExcused: (project, file, key) =>
    (file.module.exports?.includes(key) ?? true) &&
    (project.isEntryPoint(file, key) || project.mayBeCalledDynamically(file, key)),
};
