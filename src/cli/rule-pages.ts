/** The pages of docs/rules by name, as JSON, which the build puts in. */
declare const PLATEN_RULE_PAGES: string;

export function rulePages(): Map<string, string> {
  return new Map(Object.entries<string>(JSON.parse(PLATEN_RULE_PAGES)));
}
