import { expect, test } from "vitest";
import { chooseServer } from "../../integrations/vscode/choose-server.js";
import { sandbox } from "../sandbox.js";
import { writePlaten } from "./documented.js";

test("the extension takes the setting, a package, an executable or its own, in that order", () => {
  const box = sandbox({ "a/platen/README.md": "", "b/platen": "not executable" });
  const folders = ["a", "b", "c"].map(box.path);
  const choose = (path = "", isTrusted = true) =>
    chooseServer({ isTrusted, folders, path, carried: box.path("carried") });
  const carried = { program: box.path("carried/bin/platen.js"), args: ["lsp"], isScript: true };

  expect(choose()).toEqual(carried);
  writePlaten(box, "c/platen");
  expect(choose()).toEqual({ program: box.path("c/platen"), args: ["lsp"], isScript: false });
  box.write("c/node_modules/platen/bin/platen.js", "");
  expect(choose()).toEqual({
    ...carried,
    program: box.path("c/node_modules/platen/bin/platen.js"),
  });
  expect(choose("tools/platen").program).toBe(box.path("a/tools/platen"));
  expect(choose("platen").program).toBe("platen");
  expect(choose("tools/platen", false)).toEqual({ ...carried, args: ["lsp", "--untrusted"] });
});
