import type { Placement } from "../comments/placement.js";
import type { Form } from "../syntax/tree.js";
import { print } from "./node.js";
import type { Printer } from "./printer.js";

/** Builds the document of a form with its comments and its dot, or of comments alone. */
export function printForm(printer: Printer, form: Form | undefined, placement: Placement): void {
  printer.reset(placement);
  if (form === undefined) printer.comments.writeAlone();
  else {
    print(printer, form);
    printer.comments.writeDangling(form.last + 1);
    if (printer.doc.isNewlineDue) printer.doc.hardLine();
    printer.token(form.last + 1);
    printer.comments.writeDangling(form.last + 2);
  }
}
