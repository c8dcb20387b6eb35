package lang

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar of one statement. It is permissive: the builder says what is wrong with a
// statement that has the right form. The next token always decides, so the token at
// which parsing stops is the one at fault.
//
// Blocks are put together from their lines, which lets a line with an error be skipped.
// The two parts of a model that grow long are one token each: a Matrix, and the Tail after the
// first operand of a sum or a product. Each of their entries and operands is an expressionRule.
//
// participle reads a tag again whenever it looks past the end of the one before. Where
// it can, a tag therefore ends with a mark that needs no such look, like "|" or "(".
type (
	statementRule struct {
		Plain     *plainRule        `parser:"'subject to' | 'else' | 'end' | @@ |"`
		Bindings  []*bindingRule    `parser:"('param' | 'output') @@ (',' @@)* |"`
		Var       *varRule          `parser:"'var' @@ |"`
		Objective *objectiveRule    `parser:"('minimize' | 'maximize') @@ |"`
		For       *forRule          `parser:"'for' @@ |"`
		Def       *defRule          `parser:"'def' @@ |"`
		Values    []*expressionRule `parser:"('if' | 'elseif') @@ | 'return' (@@ (',' @@)*)? |"`
		Module    lexer.Token       `parser:"'import' @(Name | String)"`
	}

	// plainRule is an assignment, a constraint or a call.
	plainRule struct {
		Label lexer.Token       `parser:"(@Label ':')?"`
		Left  []*expressionRule `parser:"@@ (',' @@)* ("`
		Value *expressionRule   `parser:"'=' @@)?"`
	}

	bindingRule struct {
		Name  lexer.Token     `parser:"@Name ("`
		Value *expressionRule `parser:"'=' @@)?"`
	}

	varRule struct {
		Names     []*varNameRule    `parser:"@@ (',' @@)* ("`
		Structure lexer.Token       `parser:"':' @Name ("`
		Args      []*expressionRule `parser:"'(' (@@ (',' @@)*)? ')')?)?"`
	}

	varNameRule struct {
		Name  lexer.Token     `parser:"@Name ("`
		Range *expressionRule `parser:"'{' @@ '}')?"`
	}

	objectiveRule struct {
		X         *expressionRule `parser:"@@ ("`
		Bisection bool            `parser:"'by' @'bisection' ("`
		Bounds    *expressionRule `parser:"'in' @@)?)?"`
	}

	forRule struct {
		Name lexer.Token     `parser:"@Name ('in' | '=')"`
		Over *expressionRule `parser:"@@"`
	}

	defRule struct {
		Name   lexer.Token    `parser:"@Name '(' ("`
		Params []*bindingRule `parser:"@@ (',' @@)*)? ')'"`
	}

	// expressionRule is flat; the builder applies the precedence of its operators.
	expressionRule struct {
		First *factorRule `parser:"@@"`
		Rest  []*linkRule `parser:"@@*"`
	}

	linkRule struct {
		Op     lexer.Token `parser:"@Tail | @(Operator | ':')"`
		Factor *factorRule `parser:"@@"`
	}

	// factorRule reads as in MATLAB: powers and transposes go from left to right and
	// bind tighter than signs, so -2^2 is -4 and a^b' is (a^b)'.
	factorRule struct {
		Nots    []lexer.Token  `parser:"@('not'*)"`
		Base    *signedRule    `parser:"@@"`
		Postfix []*postfixRule `parser:"@@*"`
	}

	postfixRule struct {
		Op       lexer.Token   `parser:"@Transpose | @Power"`
		Exponent *signedRule   `parser:"@@ |"`
		Selector *selectorRule `parser:"@@"`
	}

	signedRule struct {
		Signs     []lexer.Token     `parser:"@(Sign*) ("`
		First     lexer.Token       `parser:"@(Name | Number | Matrix | String | 'end' | '~') | @'('"`
		Inner     *expressionRule   `parser:"@@ ')' |"`
		List      lexer.Token       `parser:"@OpenList ("`
		Items     []*expressionRule `parser:"@@ (',' @@)*)? '}')"`
		Selectors []*selectorRule   `parser:"@@*"`
	}

	// selectorRule is a field, a call or an index. The reader has paired the brackets.
	selectorRule struct {
		First lexer.Token     `parser:"'.' @Name | @('(' | '[' | '{') ("`
		Args  []*argumentRule `parser:"@@ (',' @@)*)? (')' | ']' | '}')"`
	}

	argumentRule struct {
		All lexer.Token     `parser:"@':' |"`
		X   *expressionRule `parser:"@@"`
	}
)

// grammar is built on first use, to keep it out of the start-up of the command.
var grammar = sync.OnceValue(func() *participle.Parser[statementRule] {
	set := make(terminalSet, kindCount)
	for k, terminal := range terminals {
		set[terminal] = lexer.TokenType(k)
	}
	return participle.MustBuild[statementRule](participle.Lexer(set), participle.UseLookahead(0))
})

// terminalSet tells participle the names of the kinds.
type terminalSet map[string]lexer.TokenType

func (s terminalSet) Symbols() map[string]lexer.TokenType { return s }

func (terminalSet) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.New("the tokens of a model come from its reader")
}

// shape is the kinds of a run of tokens, which is all that the grammar looks at.
type shape []byte

// shapeLexer feeds a shape to participle. The Offset of a token is its place in the shape.
type shapeLexer struct {
	shape shape
	next  int
}

func (l *shapeLexer) Next() (lexer.Token, error) {
	place := lexer.Position{Offset: l.next}
	if l.next == len(l.shape) {
		return lexer.EOFToken(place), nil
	}
	k := l.shape[l.next]
	l.next++
	return lexer.Token{Type: lexer.TokenType(k), Value: terminals[k], Pos: place}, nil
}

// matches remembers how shapes parse as rule R. Long models repeat a few shapes, so
// most of their statements, entries and terms cost a look-up.
type matches[R any] map[string]*R

// These bound the memory of a matches to some tens of megabytes.
const (
	maxRememberedShapes = 1 << 10
	maxRememberedLength = 1 << 8
)

// parse returns the parse of s, or nil and the place in s at which it fails.
func (m matches[R]) parse(s shape) (rule *R, failure int) {
	if rule, ok := m[string(s)]; ok {
		return rule, 0
	}
	// Neither step can fail: R is part of the grammar, and a shapeLexer has no errors.
	parser, _ := participle.ParserForProduction[R](grammar())
	tokens, _ := lexer.Upgrade(&shapeLexer{shape: s})
	rule, err := parser.ParseFromLexer(tokens)
	if err != nil {
		return nil, tokens.Peek().Pos.Offset
	}
	if len(m) == maxRememberedShapes {
		clear(m)
	}
	if len(s) <= maxRememberedLength {
		m[string(s)] = rule
	}
	return rule, 0
}
