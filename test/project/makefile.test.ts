/** The reader of makefiles, beside GNU make itself. */
import { expect, test } from "vitest";
import { commandsIn, optionsOfFlags } from "../../src/host/project/make/erlc-flags.js";
import { Makefile } from "../../src/host/project/make/makefile.js";
import { needs } from "../hosts.js";
import { sandbox } from "../sandbox.js";

test.for([
  "A = $(B) x\nB = late",
  "B = early\nA := $(B)\nB = late",
  "A = one\nA = two\n  A += three # no more",
  "override A = kept\nA = lost\noverride A += too",
  "A ?= first\nA ?= second\nexport A += $(B)\nB ::= b",
  "A = a\\\n\t  b \\#c",
  "ifdef NOT_SET\nA = 1\nelse ifeq ($(B),)\n\tA = 2\nelse\nA = 3\nendif",
  "B = x\nifneq \"$(B)\" 'x'\nA = 1\nelse\n ifndef B\n A = 2\n endif\n A += 3\nendif",
  "define TWICE\n$(1) $(1)\nendef\nA = $(call TWICE,+x)",
  "define ADD\nA += -D$1\nendef\n$(foreach name,ONE TWO,$(eval $(call ADD,$(name))))",
  "A = -Werror +a +b\nA := $(filter-out -W%,$(A)) $(filter +%,$(A)) $(patsubst +%,-%,$(A))",
  "B = a.erl b.erl\nA = $(B:.erl=.beam) $(addprefix -I,$(B)) $(subst .,$$,$(B)) $(words $(B))",
  "N = A\n$(N) = $(if $(B),yes,no) $(or $(B),c) $(and x,y) $(sort b a b)",
  "other: A = for_other\nother:\n\tA = in_recipe\nA += plain",
  "include mk/*.mk\n-include lost.mk\nA += $(wildcard mk/*.mk lost) $(notdir $(shell cd mk && pwd))",
])("a plain make gives A the same value in %j", (text, context) => {
  needs(context, "make");
  const box = sandbox({
    Makefile: `${text}\nshow:\n\t@:$(info $(A))\n`,
    "mk/a.mk": "A = $(dir $(lastword $(MAKEFILE_LIST:$(CURDIR)/%=%)))\n",
  });
  const makefile = new Makefile(box.path("."), "Makefile");
  expect(makefile.variables.usual("$(A)").trim()).toBe(box.shell("make -s show").trim());
  expect([...makefile.unread]).toEqual([]);
});

test.each([
  [
    String.raw`-DVSN=\"1.0\" -D LOW=-1 -DON`,
    ["{d, 'VSN', \"1.0\"}", "{d, 'LOW', -1}", "{d, 'ON'}"],
  ],
  [`+'{d, x, "a b"}' -I inc -o +out -pa ebin a.erl`, ['{d, x, "a b"}', '{i, "inc"}']],
  ["-DVSN='\"'`git describe`'\"'", ["{d, 'VSN', '$unknown'}"]],
])("erlc makes options of %s", (line, options) => {
  expect(optionsOfFlags(commandsIn(line).flat())).toEqual(options);
});

test("a variable that refers to itself, or doubles without end, is only unknown", () => {
  const doubling = "B := $(B) $(B)\n".repeat(60);
  const box = sandbox({
    Makefile: `A = $(A) $(A)\nB = b\n${doubling}include $(A) $(B) Makefile\n`,
  });
  expect([...new Makefile(box.path("."), "Makefile").unread]).toContain(
    "Makefile includes $(A) $(B) Makefile, whose name is only known when it runs",
  );
});
