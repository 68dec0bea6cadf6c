/** Dead functions and types use each other, so what keeps or deletes one has a say about the others. */
import { indexBy, reachable } from "../common/collections.js";
import type { Finding } from "./findings/rule.js";

/** Those of `all` that none of `kept` uses. Each fix also deletes the dead code that uses its own. */
export function stillDead(all: readonly Finding[], kept: ReadonlySet<Finding>): Finding[] {
  const byId = indexBy(all, ({ about }) => [about]);
  const alive = reachable(
    [...kept].map(({ about }) => about),
    (id) => byId.get(id)?.flatMap(({ uses = [] }) => uses),
  );
  const dead = all.filter(({ about }) => !alive.has(about));
  // The definitions of one function, in several branches, go together too.
  const users = indexBy(dead, ({ about, uses = [] }) => new Set([about, ...uses]));
  const usersOf = ({ about }: Finding) => users.get(about) ?? [];
  const staying = reachable(
    dead.filter((each) => !each.fix || usersOf(each).some(({ path }) => path !== each.path)),
    ({ about, uses = [] }) => [about, ...uses].flatMap((id) => byId.get(id) ?? []),
  );
  const fixes = new Map(dead.map((each) => [each, each.fix && { ...each.fix }]));
  return dead.map((finding) => {
    const fix = staying.has(finding) ? undefined : fixes.get(finding);
    if (fix) fix.alongWith = usersOf(finding).flatMap((user) => fixes.get(user) ?? []);
    return { ...finding, fix };
  });
}
