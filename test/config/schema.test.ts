import Ajv from "ajv";
import { expect, test } from "vitest";
import schema from "../../schema.json";
import { LAYOUT_KEYS } from "../../src/format/options/option-keys.js";
import { BRACKETS, COMMENT_RULES, STYLES } from "../../src/format/options/style.js";
import { ConfigError } from "../../src/host/config/config-file.js";
import { dataEntry } from "../../src/host/config/entry.js";
import { PROJECT_KEYS, readSettings } from "../../src/host/config/settings.js";

const { properties, definitions } = schema;
const KEYS = [
  ...[PROJECT_KEYS, LAYOUT_KEYS, "unknown"].flat(),
  ...Object.keys({ ...properties, ...definitions.profile.properties }),
];
const VALUES = [
  ...[Object.keys(STYLES), COMMENT_RULES, BRACKETS].flat(),
  ...[definitions.style.enum, definitions.comments.enum].flat(),
  ...["all", "none", "", "80", "!a", true, false, null, {}, { a: {} }, { a: 1 }],
  ...[-1, 0, 1, 1.5, 16, 17, 1_000_000, 1_000_001, [], ["a"], [""], ["!a"], [1], [["a"]]],
];

function isAccepted(config) {
  try {
    readSettings(dataEntry("/.platenrc", "the configuration", config));
    return true;
  } catch (error) {
    if (error instanceof ConfigError) return false;
    throw error;
  }
}

test("the schema accepts exactly what the validator accepts", () => {
  const fitsSchema = new Ajv().compile(schema);
  const configs = KEYS.flatMap((key) => VALUES.map((value) => ({ [key]: value })));
  const disputed = [...configs, ...configs.map((p) => ({ profiles: { p } }))].filter(
    (config) => fitsSchema(config) !== isAccepted(config),
  );
  expect(disputed).toEqual([]);
});
