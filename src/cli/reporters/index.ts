import { reportToGitHub } from "./github.js";
import { reportAsJson } from "./json.js";
import { reportAsText } from "./text.js";

export const REPORTERS = { text: reportAsText, json: reportAsJson, github: reportToGitHub };
export type ReporterName = keyof typeof REPORTERS;
