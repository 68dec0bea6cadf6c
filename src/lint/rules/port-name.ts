import { foreignCalleeOf } from "../../analysis/code/callees.js";
import { newReleaseCompiles } from "../../analysis/code/new-release.js";
import { bare } from "../../analysis/form/expressions.js";
import { functionId, RemoteId } from "../../analysis/ids.js";
import type { Rule } from "../findings/rule.js";
import { searchFor } from "../rewrite/search.js";

const OPEN_PORT = RemoteId.of("erlang", functionId("open_port", 2));

export const portName: Rule = {
  name: "port_name",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 27 },
  search: searchFor(["Call"], {
    finds: (node, tree) =>
      foreignCalleeOf(node, tree.module) === OPEN_PORT &&
      /^(Atom|String|AdjacentStrings)$/.test(bare(node.arguments[0]).type) &&
      newReleaseCompiles(tree),
    message: () =>
      "from OTP 27 on, open_port/2 takes no bare name; use the module file, or a tuple such as {spawn, Command}",
  }),
};
