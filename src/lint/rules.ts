import { refusalRule } from "./findings/refusals.js";
import type { Rule } from "./findings/rule.js";
import { badAttribute } from "./rules/bad-attribute.js";
import { badDirective } from "./rules/bad-directive.js";
import { bifClash } from "./rules/bif-clash.js";
import { callInCondition } from "./rules/call-in-condition.js";
import { caretEscape } from "./rules/caret-escape.js";
import { changedCall } from "./rules/changed-call.js";
import { changedHeader } from "./rules/changed-header.js";
import { compiledRegex } from "./rules/compiled-regex.js";
import { comprAssign } from "./rules/compr-assign.js";
import { deprecatedCallback } from "./rules/deprecated-callback.js";
import { deprecatedCatch } from "./rules/deprecated-catch.js";
import { deprecatedFunctionCalls } from "./rules/deprecated-function-calls.js";
import { deprecatedFunctions } from "./rules/deprecated-functions.js";
import { deprecatedType } from "./rules/deprecated-type.js";
import { duplicateSetting } from "./rules/duplicate-setting.js";
import { exportVarSubexpr } from "./rules/export-var-subexpr.js";
import { exportVars } from "./rules/export-vars.js";
import { exportedVar } from "./rules/exported-var.js";
import { exportsNotUsed } from "./rules/exports-not-used.js";
import { formatModifiers } from "./rules/format-modifiers.js";
import { formatString } from "./rules/format-string.js";
import { illegalExpr } from "./rules/illegal-expr.js";
import { illegalPattern } from "./rules/illegal-pattern.js";
import { keywords } from "./rules/keywords.js";
import { matchAliasPats } from "./rules/match-alias-pats.js";
import { matchFloatZero } from "./rules/match-float-zero.js";
import { misplacedAttribute } from "./rules/misplaced-attribute.js";
import { moduleName } from "./rules/module-name.js";
import { numberBeforeName } from "./rules/number-before-name.js";
import { obsoleteBoolOp } from "./rules/obsolete-bool-op.js";
import { obsoleteGuard } from "./rules/obsolete-guard.js";
import { obsoleteOption } from "./rules/obsolete-option.js";
import { otpModuleName } from "./rules/otp-module-name.js";
import { portName } from "./rules/port-name.js";
import { redefineFunction } from "./rules/redefine-function.js";
import { redefinedBuiltinType } from "./rules/redefined-builtin-type.js";
import { redefinition } from "./rules/redefinition.js";
import { regexSyntax } from "./rules/regex-syntax.js";
import { replacedFunctionCalls } from "./rules/replaced-function-calls.js";
import { reservedAttribute } from "./rules/reserved-attribute.js";
import { shadowVars } from "./rules/shadow-vars.js";
import { shadowedMapClause } from "./rules/shadowed-map-clause.js";
import { singleUseHrlAttrs } from "./rules/single-use-hrl-attrs.js";
import { singleUseHrls } from "./rules/single-use-hrls.js";
import { singletonTypevar } from "./rules/singleton-typevar.js";
import { stringConcat } from "./rules/string-concat.js";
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
import { unexportedFunction } from "./rules/unexported-function.js";
import { unnecessaryFunctionArguments } from "./rules/unnecessary-function-arguments.js";
import { unreachableExports } from "./rules/unreachable-exports.js";
import { unsafeFunction } from "./rules/unsafe-function.js";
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
import { updateLiteral } from "./rules/update-literal.js";
import { xrefQueries } from "./rules/xref-queries.js";

/** For code that the lenient grammar takes, and the compiler refuses whatever its names lead to. */
export const STRICT_RULES: readonly Rule[] = [
  refusalRule("syntax_error"),
  refusalRule("head_mismatch"),
  badAttribute,
  misplacedAttribute,
  badDirective,
  moduleName,
  redefinition,
  illegalExpr,
  refusalRule("illegal_guard_expr"),
  illegalPattern,
  refusalRule("bad_segment"),
  refusalRule("type_syntax"),
  refusalRule("unbound_typevar"),
];

export const RULES: readonly Rule[] = [
  ...STRICT_RULES,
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
  stringConcat,
  numberBeforeName,
  caretEscape,
  bifClash,
  redefinedBuiltinType,
  singletonTypevar,
  comprAssign,
  updateLiteral,
  deprecatedCallback,
  deprecatedType,
  unsafeFunction,
  unexportedFunction,
  exportedVar,
  shadowedMapClause,
  obsoleteOption,
  reservedAttribute,
  callInCondition,
  formatModifiers,
  changedHeader,
  otpModuleName,
  compiledRegex,
  regexSyntax,
  portName,
  changedCall,
  duplicateSetting,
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
