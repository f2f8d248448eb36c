// Package proof checks a certificate that a club is optimal, with nothing but
// breadth-first search and counting. It shares no code with any search.
// docs/proofs.md defines the format.
//
// A case is a set of alive vertices and a list of kept ones. It stands for the
// clubs that lie within the first, hold the second, and are worth more than the
// proof's club. No step loses such a club if it is a best one, and a case may be
// closed only if it has none. So when case 0, the whole graph, and all that came of it are closed,
// there is no better club.
package proof

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/option"
	"github.com/kclub/kclub/problem"
)

// A Flaw is why a proof is refused.
type Flaw struct {
	Line int // 0 if it lies in no line
	Err  error
}

func (f *Flaw) Error() string {
	if f.Line == 0 {
		return f.Err.Error()
	}
	return fmt.Sprintf("line %d: %v", f.Line, f.Err)
}

// A version is one of the format.
type version int

const (
	plainVersion   version = 1
	variantVersion version = 2
	clashVersion   version = 3
)

// A claim is what a proof sets out to show: that no club is worth more than value.
type claim struct {
	problem *problem.Problem
	version version
	club    []graph.Vertex
	value   int
	share   *share // nil unless it is that of a shard

	roomyTable int // as the constant, but a test can change it
}

// Takes returns an error that names the option, unless a proof can be about p.
func Takes(p *problem.Problem) error {
	negative := func(v graph.Vertex) bool { return p.Weight(v) < 0 }
	switch {
	case len(p.Constraints()) > 0:
		return option.Errorf("a proof does not take %s", option.Name("SubjectTo"))
	case p.Weighted() && slices.ContainsFunc(p.Graph().Vertices(), negative):
		return option.Errorf("a proof does not take a negative %s", option.Name("VertexWeight"))
	}
	return nil
}

// Check is [Parts] for the proofs of one reader.
func Check(ctx context.Context, p *problem.Problem, r io.Reader) ([]graph.Vertex, error) {
	parts := NewParts(p)
	if err := parts.Add(ctx, r); err != nil {
		return nil, err
	}
	return parts.Club()
}

func checkOne(ctx context.Context, p *problem.Problem, lines *lineReader) ([]graph.Vertex, error) {
	c, err := readClaim(ctx, p, lines)
	if err != nil {
		return nil, err
	}
	return c.club, checkSteps(ctx, c, lines)
}

// Head returns the lines that come before the steps.
func Head(p *problem.Problem, club []graph.Vertex) string {
	const v = clashVersion
	var head strings.Builder
	head.WriteString(v.line() + "\n")
	for _, line := range subject(p, v) {
		head.WriteString(line.text + "\n")
	}
	return head.String() + vertexLine("club", club)
}

func vertexLine(word string, vertices []graph.Vertex) string {
	line := []byte(word)
	for _, v := range vertices {
		line = strconv.AppendInt(append(line, ' '), int64(v)+1, 10)
	}
	return string(line) + "\n"
}

func (v version) line() string { return "kclub-proof " + strconv.Itoa(int(v)) }

// A headLine must stand in a proof as it is.
type headLine struct{ text, otherwise string }

// subject returns the lines that say which problem a proof is about.
func subject(p *problem.Problem, v version) []headLine {
	lines := []headLine{
		{"graph " + string(p.Graph().Hash()), "the proof is for another graph"},
		{"k " + strconv.Itoa(p.K()), "the proof is for another k"},
	}
	if v != variantVersion && isPlain(p) {
		return lines
	}
	return append(lines, headLine{
		fmt.Sprintf("problem %s %s", p.Fingerprint(), noun(p)),
		"the proof is for other weights, directions, or required or excluded vertices, or for another variant than the " + noun(p),
	})
}

// isPlain reports whether the graph and k say all about the problem.
func isPlain(p *problem.Problem) bool {
	return p.Features() == problem.Plain && len(p.Required())+len(p.Excluded()) == 0
}

func noun(p *problem.Problem) string {
	if p.Weighted() {
		return "weighted " + p.Variant().Noun(p.K())
	}
	return p.Variant().Noun(p.K())
}

// readClaim reads the head, and checks its club.
func readClaim(ctx context.Context, p *problem.Problem, lines *lineReader) (*claim, error) {
	c := &claim{problem: p, roomyTable: roomyTable}
	first, err := lines.next()
	switch {
	case err != nil:
		return nil, err
	case string(first) == clashVersion.line():
		c.version = clashVersion
	case string(first) == variantVersion.line():
		c.version = variantVersion
	case string(first) == windowsLine:
		return nil, lines.flaw(option.Errorf("the proof is for the best of several windows, so it needs %s", option.Name("Window")))
	case string(first) != plainVersion.line():
		return nil, lines.flaw(errors.New("not a kclub proof of version 1, 2 or 3"))
	case !isPlain(p):
		return nil, lines.flaw(fmt.Errorf("the proof is for a plain club of the whole graph, and not for this %s", noun(p)))
	default:
		c.version = plainVersion
	}
	for _, want := range subject(p, c.version) {
		if err := lines.expect(want); err != nil {
			return nil, err
		}
	}
	line, err := lines.next()
	if err != nil {
		return nil, err
	}
	if err := c.readClub(ctx, line); err != nil {
		return nil, lines.flaw(err)
	}
	return c, nil
}

func (c *claim) readClub(ctx context.Context, line []byte) (err error) {
	p := c.problem
	word, members := cutWord(line)
	if string(word) == "problem" {
		return fmt.Errorf("the proof is for a variant, or has required or excluded vertices: it says %.120q", line)
	}
	if string(word) != "club" {
		return fmt.Errorf("%.20q is out of place", word)
	}
	c.club, err = appendVertices(nil, members, p.Graph().N())
	if err != nil || len(c.club) == 0 {
		c.value = p.NoClub()
		return err
	}
	if err := p.Check(ctx, c.club); err != nil {
		return fmt.Errorf("the club is no %s: %w", p.Variant().Noun(p.K()), err)
	}
	c.value = p.Value(c.club)
	return nil
}
