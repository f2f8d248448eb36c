package instances

import (
	"context"
	"fmt"

	"github.com/kclub/kclub/graph"
)

// A parser is the state of one reading. The reader of a format takes text from
// it, and gives it vertices (n, ids, labels) and ties (add).
type parser struct {
	ctx    context.Context
	opt    Options
	limits limits
	in     *Instance

	text  string // the whole file, as UTF-8 with "\n" line ends
	lines        // the place in it

	decimalComma bool // a comma in a number surely marks decimals

	n      int
	ids    []string // nil: the position, from 1
	labels labelSet
	ties   tieSet
}

func newParser(ctx context.Context, name string, opt Options) *parser {
	return &parser{ctx: ctx, opt: opt, limits: statedLimits(), in: &Instance{Name: name}}
}

// rewind goes back to the first line.
func (p *parser) rewind() { p.lines = lines{ctx: p.ctx, rest: p.text} }

func (p *parser) errorAt(line int, cause string) error {
	return &ParseError{File: p.in.Name, Line: line, Cause: cause}
}

// fail blames the line that was read last.
func (p *parser) fail(cause string) error { return p.errorAt(p.line, cause) }

func (p *parser) note(assumed string) { p.in.Notes = append(p.in.Notes, printable(assumed)) }

func (p *parser) warn(line int, doubt string) {
	p.in.Warnings = append(p.in.Warnings, p.errorAt(line, doubt).Error())
}

// declared reads a count from a header. Nothing is allocated on its word alone.
func (p *parser) declared(word, things string, limit int) (int, error) {
	if !isDigits(word) {
		return 0, p.fail(fmt.Sprintf("expected the number of %s, found %s", things, describe(word)))
	}
	n, ok := natural(word)
	if !ok || n > limit {
		return 0, p.fail(fmt.Sprintf("%s %s are declared, and the limit is %d", shorten(word, 30), things, limit))
	}
	return n, nil
}

func (p *parser) declareVertices(word string) (err error) {
	p.n, err = p.declared(word, "vertices", p.limits.vertices)
	return err
}

// position reads the number, from 1, of a declared vertex.
func (p *parser) position(word string) (graph.Vertex, error) {
	i, ok := natural(word)
	switch {
	case ok && 1 <= i && i <= p.n:
		return graph.Vertex(i - 1), nil
	case ok && i == 0:
		return 0, p.fail("vertex 0 does not exist: this format numbers vertices from 1")
	case isDigits(word):
		return 0, p.fail(fmt.Sprintf("vertex %s is beyond the declared count %d", shorten(word, 30), p.n))
	}
	return 0, p.fail("expected a vertex number, found " + describe(word))
}

// ends reads two vertex numbers off the front of a line.
func (p *parser) ends(line string) (e graph.Edge, rest string, err error) {
	u, rest := cutWord(line)
	v, rest := cutWord(rest)
	if e.U, err = p.position(u); err == nil {
		e.V, err = p.position(v)
	}
	return e, rest, err
}

func (p *parser) twoMode(line int, evidence string) error {
	return p.errorAt(line, "this is a two-mode matrix or network ("+evidence+"); project it onto one mode, or list its ties by name")
}

func describe(word string) string {
	if word == "" {
		return "nothing"
	}
	return quote(word)
}
