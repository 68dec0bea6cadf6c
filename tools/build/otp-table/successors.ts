/** Of OTP's notes on what is deprecated or removed, the table keeps only the names to use instead. */

const FUNCTION = /(?<![\w:}])(?:([a-z]\w*):)?([a-z]\w*)\/(\d+(?:,\d+)*)/g;
const FUNCTION_WITHOUT_ARITY = /^([a-z]\w*:[a-z]\w*)(?: function|\(\w*\))/;
const MODULE = /'([a-z]\w*)'|^([a-z]\w*)(?: functions| module)? instead/;

/** Each is `module:name/arity`, `module:name` or `module`. Empty if the note advises none. */
export function successorsIn(note: string, module: string): string[] {
  const advice = /(?:^|[.,;] )use (.*)/i.exec(note)?.[1] ?? "";
  const functions = [...advice.matchAll(FUNCTION)].flatMap(([, owner = module, name, arities]) =>
    arities.split(",").map((arity) => `${owner}:${name}/${arity}`),
  );
  if (functions.length > 0) return [...new Set(functions)];
  const match = FUNCTION_WITHOUT_ARITY.exec(advice) ?? MODULE.exec(advice);
  return match ? [match[1] ?? match[2]] : [];
}
