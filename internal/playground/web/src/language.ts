// Highlighting. It only colours: what a text means is for the compiler to say.
import { StreamLanguage, type StringStream } from "@codemirror/language";

/** Tried in order. The names are tags of @lezer/highlight. */
const tokens: [RegExp, string][] = [
  [/^(?:[#%]|\.\.\.|…).*/, "comment"],
  [/^["“”„][^"“”„]*["“”„]?/, "string"],
  [/^(?:\d+(?:\.(?![*/^'<>.])\d*)?|\.\d+)(?:[eEdD][-+−]?\d+)?(?:[ij]\b)?/, "number"],
  [/^(?:subject\s+to\b|s\.t\.|by\s+bisection\b)/, "keyword"],
  [/^(?:\.?[<>]=?|[=!~]=|[≤⪯≼≺≥⪰≽≻≠])/, "compareOperator"],
];

const name = /^[\p{L}_](?:(?!ᵀ)[\p{L}\p{N}_])*/u;
const keyword = /^(?:param|var|minimi[sz]e|maximi[sz]e|output|for|in|if|elseif|else|end|def|return|import|and|or|not)$/;
const constant = /^(?:I|pi|inf)$/;
const structure = /^(?:symmetric|vector|matrix|diagonal|skew|hermitian|complex)$/;

/** Tells a quote that opens a string, as in norm(X, 'fro'), from a transpose. */
function startsValue(stream: StringStream): boolean {
  return /[(,=] ?$/.test(stream.string.slice(Math.max(0, stream.pos - 2), stream.pos));
}

function word(stream: StringStream): string {
  const text = stream.current();
  if (keyword.test(text)) return "keyword";
  if (constant.test(text)) return "atom";
  if (stream.peek() === "(") return structure.test(text) ? "typeName" : "variableName.function";
  const startsLine = stream.column() === stream.indentation();
  return startsLine && stream.match(/^\s*:/, false) ? "labelName" : "variableName";
}

export const lmi = StreamLanguage.define({
  name: "lmi",
  startState: () => ({ commentDepth: 0 }),
  token(stream, state) {
    if (stream.sol() && stream.match(/^\s*[#%]\{\s*$/)) state.commentDepth++;
    if (state.commentDepth > 0) {
      if (stream.match(/^\s*[#%]\}\s*$/)) state.commentDepth--;
      stream.skipToEnd();
      return "comment";
    }
    if (stream.eatSpace()) return null;
    if (stream.peek() === "'" && startsValue(stream) && stream.match(/^'[^'"#%*+]*'/)) return "string";
    for (const [pattern, tag] of tokens) {
      if (stream.match(pattern)) return tag;
    }
    if (stream.match(name)) return word(stream);
    stream.next();
    return null;
  },
  languageData: { commentTokens: { line: "#" } },
});
