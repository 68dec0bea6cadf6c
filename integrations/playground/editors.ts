/** The two panes. CodeMirror draws only the lines in view, and takes all text as text. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { diff } from "@codemirror/legacy-modes/mode/diff";
import { erlang } from "@codemirror/legacy-modes/mode/erlang";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { Compartment, countColumn, EditorState, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Problem, Widths } from "./worker.js";

const TAB_SIZE = 8;
const LANGUAGES = { erlang: StreamLanguage.define(erlang), diff: StreamLanguage.define(diff) };

/** The paper is a column. The ribbon starts at each line's indentation, so it steps in and out. */
function rulers({ paper, ribbon }: Widths): Extension {
  return EditorView.decorations.of(({ state: { doc }, viewport }) => {
    const marks = [];
    for (
      let number = doc.lineAt(viewport.from).number;
      number <= doc.lineAt(viewport.to).number;
      number++
    ) {
      const { text, from } = doc.line(number);
      const indentation = countColumn(text, TAB_SIZE, Math.max(0, text.search(/\S/)));
      const style = `--paper-at: ${paper}; --ribbon-at: ${Math.min(paper, indentation + ribbon)}`;
      marks.push(Decoration.line({ class: "ruled", attributes: { style } }).range(from));
    }
    return Decoration.set(marks);
  });
}

export class Pane {
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private readonly widths = new Compartment();
  private readonly extensions: Extension;

  /**
   * Without `onEdit` it is read-only. `isReplaced` says that the edit has left nothing of the text.
   * The Tab key is left to move the focus.
   */
  constructor(parent: HTMLElement, label: string, onEdit?: (isReplaced: boolean) => void) {
    const editing = [
      history(),
      lintGutter(),
      EditorView.updateListener.of(({ docChanged, changes, startState }) => {
        if (!docChanged) return;
        let kept = "";
        changes.iterGaps((from, _, length) => {
          kept += startState.sliceDoc(from, from + length);
        });
        onEdit?.(kept.trim() === "");
      }),
    ];
    this.extensions = [
      lineNumbers(),
      onEdit ? editing : EditorState.readOnly.of(true),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      syntaxHighlighting(classHighlighter),
      EditorState.tabSize.of(TAB_SIZE),
      EditorView.contentAttributes.of({
        "aria-label": label,
        ...(!onEdit && { inputmode: "none" }),
      }),
      this.language.of(LANGUAGES.erlang),
      this.widths.of([]),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  /** The text with its selection and its undo history. */
  get snapshot(): EditorState {
    return this.view.state;
  }

  /** This is no edit, and undo does not lead back past it. */
  open(content: string | EditorState): void {
    const { extensions } = this;
    this.view.setState(
      typeof content === "string" ? EditorState.create({ doc: content, extensions }) : content,
    );
    this.scrollToTop();
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces only what differs, so that the view stays where it is. */
  set text(text: string) {
    const old = this.text;
    let [from, tail] = [0, 0];
    const most = Math.min(old.length, text.length);
    while (from < most && old[from] === text[from]) from++;
    while (tail < most - from && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.view.dispatch({
      changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) },
    });
  }

  present(language: keyof typeof LANGUAGES, widths?: Widths): void {
    this.view.dispatch({
      effects: [
        this.language.reconfigure(LANGUAGES[language]),
        this.widths.reconfigure(widths ? rulers(widths) : []),
      ],
    });
  }

  mark(problems: readonly Problem[]): void {
    const { state } = this.view;
    const diagnostics = problems.map((problem) => {
      const from = this.offsetOf(problem);
      const { endLine, endColumn } = problem;
      const to =
        endLine && endColumn
          ? this.offsetOf({ line: endLine, column: endColumn })
          : (state.wordAt(from + 1 > state.doc.length ? from : from + 1)?.to ?? from);
      return {
        from,
        to,
        severity: problem.severity,
        message: problem.message,
        source: problem.code,
      };
    });
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  goTo(problem: Problem): void {
    this.view.dispatch({ selection: { anchor: this.offsetOf(problem) }, scrollIntoView: true });
    this.view.focus();
  }

  scrollToTop(): void {
    this.view.scrollDOM.scrollTo(0, 0);
  }

  /** Platen counts code points after the byte-order mark, and CodeMirror UTF-16 units. */
  private offsetOf({ line, column }: Pick<Problem, "line" | "column">): number {
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.min(line, doc.lines));
    const start = from === 0 && text.startsWith("\uFEFF") ? 1 : 0;
    const before = [...text.slice(start, start + 2 * column)].slice(0, column - 1);
    return from + start + before.join("").length;
  }
}
