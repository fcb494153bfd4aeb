import { find } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { openRegions } from "./regions.js";

/** @import { Text } from "@codemirror/state" */
/** @import { Diagnostic, Options, Surface } from "./editor.js" */
/** @typedef {typeof import("../../../bundle/codemirror.js")} Library */

/**
 * @param {Library} cm
 * @param {Required<Options>} options
 * @returns {Surface}
 */
export function createCodeMirror(cm, { text, onChange, onSubmit }) {
  let replacing = false;
  const getText = () => view.state.doc.toString();
  const submit = () => {
    onSubmit(getText());
    return true;
  };
  /** @type {import("@codemirror/view").EditorView} */
  const view = new cm.EditorView({
    doc: text,
    extensions: [
      cm.keymap.of([{ key: "Mod-Enter", run: submit }]),
      cm.EditorView.updateListener.of(({ docChanged }) => docChanged && !replacing && onChange(getText())),
      editingC(cm),
    ],
  });
  return {
    element: view.dom,
    getText,
    setText(insert) {
      replacing = true;
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
      replacing = false;
    },
    mark(diagnostics) {
      const marks = diagnostics.filter(({ line }) => line > 0).map((diagnostic) => toMark(view.state.doc, diagnostic));
      view.dispatch(cm.setDiagnostics(view.state, marks));
    },
    caret: () => view.state.selection.main.head,
    focus(anchor) {
      if (anchor !== undefined) view.dispatch({ selection: { anchor }, scrollIntoView: true });
      view.focus();
    },
  };
}

/**
 * Tab is left unbound, so that it moves the focus on. Lines indent themselves, and Ctrl+] and Ctrl+[ shift them.
 * @param {Library} cm
 * @returns {import("@codemirror/state").Extension}
 */
function editingC(cm) {
  const { tags } = cm;
  return [
    cm.EditorView.cspNonce.of(find("script[nonce]", HTMLScriptElement).nonce ?? ""),
    cm.EditorView.contentAttributes.of({ "aria-label": t("editor.label"), tabindex: "0" }),
    cm.EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
    cm.lineNumbers(),
    cm.highlightActiveLine(),
    cm.EditorView.decorations.compute(["doc"], ({ doc }) => shadeOpenRegions(cm, doc)),
    cm.history(),
    cm.cpp(),
    cm.indentOnInput(),
    cm.bracketMatching(),
    cm.keymap.of([...cm.defaultKeymap, ...cm.historyKeymap]),
    cm.syntaxHighlighting(
      cm.tagHighlighter([
        { tag: [tags.keyword, tags.standard(tags.typeName)], class: "code-keyword" },
        { tag: tags.function(tags.variableName), class: "code-function" },
        { tag: [tags.number, tags.bool, tags.null], class: "code-number" },
        { tag: [tags.string, tags.character], class: "code-string" },
        { tag: tags.comment, class: "code-comment" },
        { tag: tags.processingInstruction, class: "code-macro" },
      ]),
    ),
  ];
}

/**
 * Left to itself, Chromium keeps the colour of replaced text in a style attribute, which the security policy refuses.
 * @param {InputEvent} event
 * @param {import("@codemirror/view").EditorView} view
 * @returns {boolean} whether the event was dealt with
 */
function typeOverSelection({ inputType, data }, view) {
  if (inputType !== "insertText" || !data || view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
  return true;
}

/**
 * Underlines the word at the diagnostic's place, or the last character of the line if the place is past it.
 * @param {Text} doc
 * @param {Diagnostic} diagnostic
 * @returns {import("@codemirror/lint").Diagnostic}
 */
function toMark(doc, { line, column, message, warning }) {
  const { from, text } = doc.line(Math.min(line, doc.lines));
  const start = Math.max(Math.min(column, text.length) - 1, 0);
  const length = text.slice(start).match(/^[\p{L}\p{N}_]+|^./u)?.[0].length ?? 0;
  return { from: from + start, to: from + start + length, message, severity: warning ? "warning" : "error" };
}

/**
 * Shades the lines of an exercise that are the student's to change.
 * @param {Library} cm
 * @param {Text} doc
 */
function shadeOpenRegions(cm, doc) {
  const shade = cm.Decoration.line({ class: "open-region" });
  const lines = openRegions(doc.iterLines()).flatMap(({ begin, end }) =>
    Array.from({ length: end - begin + 1 }, (_, index) => shade.range(doc.line(begin + index).from)),
  );
  return cm.Decoration.set(lines);
}
