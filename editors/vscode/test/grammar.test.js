// Runs the TextMate grammar on the engine that VS Code uses.
const assert = require("node:assert");
const fs = require("node:fs");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

/** @type {[text: string, piece: string, scope: string | undefined][]} */
const cases = [
  ["var P: symmetric(n)", "var", "storage.type"],
  ["var P: symmetric(n)", "symmetric", "support.type"],
  ["décroît: A'*P + P*A' ⪯ 0", "décroît", "entity.name.tag"],
  ["A'*P + P*A' ⪯ 0", "P", undefined],
  ["A'*P + P*A' ⪯ 0", "⪯", "keyword.operator.comparison"],
  ["maximise a by bisection in 0:1", "by bisection in", "keyword.control"],
  ["for γ in 1:N", "in", "keyword.control"],
  ["x = by + in", "in", undefined],
  ["x = plant.output", "output", "variable.other.property"],
  ["s.t. x >= 0", "s.t.", "keyword.control"],
  ["def hinf_bound(A)", "hinf_bound", "entity.name.function"],
  ["x1 = 1.0D+00 - 3i", "1.0D+00", "constant.numeric"],
  ["x1 = 1.0D+00 - 3i", "x1", undefined],
  ["y = 2.*x", ".*", "keyword.operator.arithmetic"],
  ["Y <= eta*I", "I", "constant.language"],
  ['load("50%.mat") % data', '"50%.mat"', "string.quoted.double"],
  ['load("50%.mat") % data', "% data", "comment.line"],
  ["x = 1 + ... more", " more", "comment.line"],
  ["%{\n%{\n%}\nvar x", "var x", "comment.block"],
  ["%{\n%}\nvar x", "var", "storage.type"],
];

test("scopes", async () => {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const path = require.resolve("../syntaxes/lmi.tmLanguage.json");
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => textmate.parseRawGrammar(fs.readFileSync(path, "utf8"), path),
  });
  const grammar = await registry.loadGrammar("source.lmi");
  assert(grammar);
  for (const [text, piece, scope] of cases) {
    const lines = text.split("\n");
    const line = lines.pop() ?? "";
    const state = lines.reduce((above, next) => grammar.tokenizeLine(next, above).ruleStack, textmate.INITIAL);
    const start = line.indexOf(piece);
    /** @type {textmate.IToken | undefined} */
    const token = grammar.tokenizeLine(line, state).tokens.find((t) => t.startIndex <= start && start + piece.length <= t.endIndex);
    assert(token, `${piece} is cut up in ${text}`);
    assert.equal(token.scopes[1], scope && `${scope}.lmi`, `${piece} in ${text}`);
  }
});
