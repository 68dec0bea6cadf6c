/** What the parse transforms of OTP and of widely used libraries do to a module. */

export interface TransformEffects {
  /** A function's variables may be bound or used otherwise than its text shows. */
  changesVariables?: boolean;
  /** It may define, export or import functions, or give meaning to local calls with no definition. */
  addsFunctions?: boolean;
  /** None of those functions is exported under a name that a behaviour would ask for. */
  addsNoCallbacks?: boolean;
  /** It may define or export types. */
  addsTypes?: boolean;
  /** It may use functions, records, fields, types or macros that the text does not. */
  addsUses?: boolean;
  /** It may take functions out of an `-import`. */
  dropsImports?: boolean;
  /** Only functions that make such a call, as "name" or "module:name", have their variables changed. */
  onlyWith?: RegExp;
  /** It compiles the arguments of these calls, as "module:name", in a way of its own. */
  rewritesArgumentsOf?: RegExp;
  /** The modules whose remote calls it rewrites, so that the function need not exist. */
  replacesCallsTo?: readonly string[];
}

const EFFECTS: Record<string, TransformEffects> = {
  // OTP

  // Exports the tests and adds `test/0`. The analysis models both, so nothing is unseen.
  eunit_autoexport: {},
  // Removes the tests that are not exported.
  eunit_striptests: {},
  // Turns the fun in `ets:fun2ms` and `dbg:fun2ms` into a match specification.
  ms_transform: {},
  // Compiles the comprehension in `qlc:q`.
  qlc: { rewritesArgumentsOf: /^qlc:q$/ },
  // An example that gives the module back as it is.
  erl_id_trans: {},
  // The text in `?Q("…")` binds variables where it is a pattern, and uses them elsewhere.
  merl_transform: { changesVariables: true, onlyWith: /^merl:/ },
  // Defines and exports accessors for the records in `-export_records`.
  diameter_exprecs: { addsFunctions: true, addsNoCallbacks: true, addsUses: true },

  // Logging

  // Expands `lager:info` and its kin. Other sinks are named by the option `lager_extra_sinks`.
  lager_transform: { replacesCallsTo: ["lager"], rewritesArgumentsOf: /^lager:/ },
  // Sends `ct:pal` to the logger of cth_readable.
  cth_readable_transform: {},

  // parse_trans

  // Defines and exports accessors for the records in `-export_records`, and types for their fields.
  exprecs: { addsFunctions: true, addsTypes: true, addsUses: true },
  // Evaluates the argument of `ct_expand:term` while it compiles.
  ct_expand: { replacesCallsTo: ["ct_expand"], rewritesArgumentsOf: /^ct_expand:/ },
  // The funs given to `codegen` become data, so what they name belongs to another module.
  parse_trans_codegen: {
    changesVariables: true,
    addsFunctions: true,
    onlyWith: /^codegen:/,
    replacesCallsTo: ["codegen"],
  },

  // ejabberd

  // The text in `?SQL("…")` and its kin uses variables, and becomes a call.
  ejabberd_sql_pt: {
    changesVariables: true,
    onlyWith: /^sql_\w*_mark_?$/,
    addsFunctions: true,
    addsNoCallbacks: true,
  },

  // Property tests

  // Exports each `prop_` function, and reads calls in `?FORALL` as types where no function fits.
  proper_transformer: { addsFunctions: true, addsUses: true },
  // Drops the imports that the module does not use.
  proper_unused_imports_remover: { dropsImports: true },
  // Exports each `prop_` function, and may wrap it in a test for EUnit.
  triq_autoexport: { addsFunctions: true, addsUses: true },

  // Syntax

  // erlando: `do([Monad || …])` has scopes of its own, and gives meaning to `return` and `fail`.
  do: { changesVariables: true, addsFunctions: true },
  // erlando: a `_` in an expression makes a fun of it.
  cut: { changesVariables: true },
  // fancyflow: in `[pipe](…)` and `[maybe](…)`, a `_` is the value of the step before.
  fancyflow_trans: { changesVariables: true },
  // A variable whose name ends in `@` may be bound again.
  seqbind: { changesVariables: true },
  // The parameters in `-module(m, [A])` are bound in every function, and `new` is defined.
  pmod_pt: { changesVariables: true, addsFunctions: true },
  // etran: `/` passes a value on, as an argument or as `_`, and a bare atom after it is a call.
  erlpipe: { changesVariables: true, addsFunctions: true, addsUses: true },

  // Types

  // Generates the code that checks a value against the type that `sheriff:check` names.
  sheriff: { addsFunctions: true, addsUses: true, replacesCallsTo: ["sheriff"] },
};

/** Nothing if the transform is unknown, and no effect if it is harmless. */
export function effectsOf(transform: string): TransformEffects | undefined {
  return Object.hasOwn(EFFECTS, transform) ? EFFECTS[transform] : undefined;
}
