import type { Rule } from "./findings/rule.js";
import { deprecatedCatch } from "./rules/deprecated-catch.js";
import { deprecatedFunctionCalls } from "./rules/deprecated-function-calls.js";
import { deprecatedFunctions } from "./rules/deprecated-functions.js";
import { exportVarSubexpr } from "./rules/export-var-subexpr.js";
import { exportVars } from "./rules/export-vars.js";
import { exportsNotUsed } from "./rules/exports-not-used.js";
import { formatString } from "./rules/format-string.js";
import { keywords } from "./rules/keywords.js";
import { matchAliasPats } from "./rules/match-alias-pats.js";
import { matchFloatZero } from "./rules/match-float-zero.js";
import { obsoleteBoolOp } from "./rules/obsolete-bool-op.js";
import { obsoleteGuard } from "./rules/obsolete-guard.js";
import { redefineFunction } from "./rules/redefine-function.js";
import { replacedFunctionCalls } from "./rules/replaced-function-calls.js";
import { shadowVars } from "./rules/shadow-vars.js";
import { singleUseHrlAttrs } from "./rules/single-use-hrl-attrs.js";
import { singleUseHrls } from "./rules/single-use-hrls.js";
import { unavailableFunctionCalls } from "./rules/unavailable-function-calls.js";
import { unboundVar } from "./rules/unbound-var.js";
import { undefinedBehaviourFunc } from "./rules/undefined-behaviour-func.js";
import { undefinedField } from "./rules/undefined-field.js";
import { undefinedFunction } from "./rules/undefined-function.js";
import { undefinedFunctionCalls } from "./rules/undefined-function-calls.js";
import { undefinedFunctions } from "./rules/undefined-functions.js";
import { undefinedMacro } from "./rules/undefined-macro.js";
import { undefinedRecord } from "./rules/undefined-record.js";
import { undefinedRemoteType } from "./rules/undefined-remote-type.js";
import { undefinedType } from "./rules/undefined-type.js";
import { unnecessaryFunctionArguments } from "./rules/unnecessary-function-arguments.js";
import { unreachableExports } from "./rules/unreachable-exports.js";
import { unsafeVar } from "./rules/unsafe-var.js";
import { unusedCallbacks } from "./rules/unused-callbacks.js";
import { unusedConfigurationOptions } from "./rules/unused-configuration-options.js";
import { unusedFunction } from "./rules/unused-function.js";
import { unusedHrls } from "./rules/unused-hrls.js";
import { unusedIgnores } from "./rules/unused-ignores.js";
import { unusedImport } from "./rules/unused-import.js";
import { unusedIncludes } from "./rules/unused-includes.js";
import { unusedMacros } from "./rules/unused-macros.js";
import { unusedRecord } from "./rules/unused-record.js";
import { unusedRecordFields } from "./rules/unused-record-fields.js";
import { unusedType } from "./rules/unused-type.js";
import { unusedVars } from "./rules/unused-vars.js";
import { xrefQueries } from "./rules/xref-queries.js";

export const RULES: readonly Rule[] = [
  unboundVar,
  unsafeVar,
  undefinedFunction,
  redefineFunction,
  undefinedRecord,
  undefinedField,
  undefinedMacro,
  undefinedType,
  unusedVars,
  shadowVars,
  unusedFunction,
  unusedImport,
  unusedRecord,
  unusedType,
  exportVars,
  undefinedBehaviourFunc,
  formatString,
  obsoleteGuard,
  deprecatedCatch,
  obsoleteBoolOp,
  exportVarSubexpr,
  matchAliasPats,
  matchFloatZero,
  keywords,
  undefinedFunctionCalls,
  deprecatedFunctionCalls,
  undefinedFunctions,
  deprecatedFunctions,
  exportsNotUsed,
  xrefQueries,
  unusedMacros,
  unusedRecordFields,
  unusedHrls,
  unusedCallbacks,
  unnecessaryFunctionArguments,
  singleUseHrls,
  singleUseHrlAttrs,
  unusedConfigurationOptions,
  unusedIgnores,
  unreachableExports,
  undefinedRemoteType,
  replacedFunctionCalls,
  unavailableFunctionCalls,
  unusedIncludes,
];

/** Also under xref's name for `unused_function`. */
export function ruleNamed(name: string): Rule | undefined {
  return name === "locals_not_used" ? unusedFunction : RULES.find((rule) => rule.name === name);
}
