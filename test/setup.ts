import { selfChecks } from "../src/format/pipeline/chunk-formatter.js";

// A rule that forgets to call its output unsettled then fails with an internal error.
selfChecks.settlesEveryForm = true;
selfChecks.distrustsOneLiners = true;
