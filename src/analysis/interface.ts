/** What a module shows to others. Its source and its `.beam` tell the same. */
import { isTuple, membersOf, nameOf, type Term } from "../syntax/terms/term.js";
import type { FunctionId } from "./ids.js";

export interface Interface {
  exports: ReadonlySet<FunctionId>;
  /** Whether it may export more than that. */
  mayExportMore?: boolean;
  /** Its native records. Absent if they cannot be told. */
  records?: readonly NativeRecord[];
  deprecated: readonly Deprecation[];
  /** Absent if they cannot be told. */
  callbacks?: readonly FunctionId[];
}

/** What a module's types and callbacks promise to others, and ask of them. Few rules need it. */
export interface Contract {
  /** Those that it exports. Absent if they cannot be told. */
  types?: ReadonlySet<FunctionId>;
  /** Empty if it is no behaviour, and absent if they cannot be told. */
  requiredCallbacks?: readonly FunctionId[];
}

export interface NativeRecord {
  name: string;
  fields: string[];
  isExported: boolean;
}

/** Without a name or an arity, it holds for any. */
export interface Deprecation {
  name?: string;
  arity?: number;
  /** May be empty. */
  reason: string;
  /** The atom that stands in place of a reason, such as `next_version`. */
  flag?: string;
}

/** From the values of `-deprecated` attributes, or of `-unsafe`, which has the same shape. */
export function readDeprecated(values: readonly Term[]): Deprecation[] {
  return membersOf([...values]).flatMap((term): Deprecation[] => {
    if (!isTuple(term)) return term === "module" ? [{ reason: "" }] : [];
    const [name, arity, note] = term.items;
    const reason = Array.isArray(note)
      ? note.map((code) => String.fromCodePoint(Number(code) || 32)).join("")
      : nameOf(note);
    return [
      {
        name: name === "_" ? undefined : nameOf(name),
        arity: arity === "_" ? undefined : Number(arity),
        // A single word, such as `eventually`, only says when.
        reason: reason.includes(" ") ? reason : "",
        flag: typeof note === "string" ? note : undefined,
      },
    ];
  });
}

/** Nothing if the module does not export that function, or has not deprecated it. */
export function deprecationOf(
  { exports, deprecated }: Pick<Interface, "exports" | "deprecated">,
  id: FunctionId,
): Deprecation | undefined {
  if (deprecated.length === 0 || !exports.has(id) || id.name === "module_info") return undefined;
  return deprecated.find(
    ({ name = id.name, arity = id.arity }) => name === id.name && arity === id.arity,
  );
}
