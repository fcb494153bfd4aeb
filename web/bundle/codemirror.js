// The parts of CodeMirror that static/js/editor uses.

export { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
export { cpp } from "@codemirror/lang-cpp";
export { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
export { setDiagnostics } from "@codemirror/lint";
export { Decoration, EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
export { tagHighlighter, tags } from "@lezer/highlight";
