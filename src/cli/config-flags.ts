/** The flags that choose a configuration, shared by the commands that read one. */

import type { ConfigChoice } from "../config/resolver.js";
import { UserError } from "../workspace/errors.js";

export const CONFIG_FLAGS = {
  profile: { type: "string" },
  config: { type: "string" },
  "no-config": { type: "boolean" },
} as const;

export function configChoice(values: {
  profile?: string;
  config?: string;
  "no-config"?: boolean;
}): ConfigChoice {
  const { profile, config: configFile, "no-config": noConfig } = values;
  if (configFile !== undefined && noConfig)
    throw new UserError("--config cannot go with --no-config");
  return { profile, configFile, noConfig };
}
