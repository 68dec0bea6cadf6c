/** A document as text for people, nested as its primitives were. */
import { Blanks, isGroup, isIndent, Op, Slot, type Stream } from "./stream.js";

/** As `Doc` calls them. `#` stands for the number of columns. */
const NAMES: Record<Op, string> = {
  [Op.Line]: "line",
  [Op.HardLine]: "hardLine",
  [Op.LiteralLine]: "literalLine",
  [Op.SuffixLine]: "suffix",
  [Op.Group]: "group",
  [Op.HuggingGroup]: "group hugging",
  [Op.AbridgedGroup]: "group abridged",
  [Op.Fill]: "fill",
  [Op.FillItem]: "fillItem",
  [Op.Indent]: "indent #",
  [Op.IndentIfBroken]: "indentIfBroken #",
  [Op.PadIfBroken]: "indentIfBroken # pads",
  [Op.Align]: "align",
  [Op.Hang]: "hang #",
  [Op.Follow]: "follow #",
  [Op.End]: "",
  [Op.Suffix]: "suffix",
  [Op.IndentTo]: "indentTo #",
  [Op.CountNextAs]: "countNextAs #",
};

const BLANKS = {
  0: "",
  [Blanks.Always]: " blank",
  [Blanks.BesideBroken]: " besideBroken",
} as Record<number, string>;

export function describeDocument({ ops, size, flat }: Stream): string {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const lines: string[] = [];
  let depth = 0;
  let copied = 0;
  const add = (text: string) => lines.push(`${"  ".repeat(depth)}${text}\n`);
  const addText = (end: number) => {
    if (end > copied) add(JSON.stringify(decoder.decode(flat.bytes.subarray(copied, end))));
  };
  for (let at = 0; at < size; at += Slot.Size) {
    const op: Op = ops[at];
    const columns = ops[at + Slot.Columns];
    addText(ops[at + Slot.Offset] - (op === Op.Line || op === Op.HardLine ? columns : 0));
    copied = ops[at + Slot.Offset];
    if (op === Op.End) depth--;
    else if (op === Op.Line && columns === 0) add("softLine");
    else if (op === Op.Line || op === Op.HardLine) add(NAMES[op] + BLANKS[ops[at + Slot.Blank]]);
    else
      add(
        NAMES[op].replace("#", `${columns}`) +
          (isGroup(op) && ops[at + Slot.IsTall] ? " tall" : ""),
      );
    if (isGroup(op) || isIndent(op)) depth++;
  }
  addText(flat.length);
  return lines.join("");
}
