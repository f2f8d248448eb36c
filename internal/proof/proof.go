// Package proof checks a certificate that a club is maximum, with nothing but
// breadth-first search and counting. It takes only adjacency from the graph and
// shares no code with any search. docs/proofs.md defines the format.
//
// A case is a set of alive vertices and a list of kept ones. It stands for the
// clubs that lie within the first, hold the second, and are larger than the
// proof's club. No step loses such a club, and a case may be closed only if it
// has none. So when case 0, the whole graph, and all that came of it are closed,
// there is no larger club.
package proof

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/kclub/kclub/graph"
)

// A Flaw is why a proof is refused.
type Flaw struct {
	Line int
	Err  error
}

func (f *Flaw) Error() string { return fmt.Sprintf("line %d: %v", f.Line, f.Err) }

type checker struct {
	g       *graph.Graph
	k       int
	club    []graph.Vertex
	cases   map[string]*openCase
	current string

	seen  []int // the number of the last search or count that came here
	stamp int
	queue []graph.Vertex
}

// Check returns the club that the proof shows to be a maximum k-club of g. It
// refuses a proof with a [*Flaw].
func Check(ctx context.Context, g *graph.Graph, k int, r io.Reader) ([]graph.Vertex, error) {
	c := &checker{g: g, k: k, seen: make([]int, g.N()), queue: make([]graph.Vertex, g.N()+1), current: "0"}
	c.cases = map[string]*openCase{"0": {alive: slices.Repeat([]bool{true}, g.N())}}
	head := []string{"kclub-proof 1", "graph " + string(g.Hash()), "k " + strconv.Itoa(k)}
	wrong := []string{"not a kclub proof of version 1", "the proof is for another graph", "the proof is for another k"}

	lines, number, ended := bufio.NewScanner(r), 0, false
	lines.Buffer(nil, 1<<16+16*g.N()) // no line names a vertex twice
	for lines.Scan() {
		var err error
		word, rest, _ := strings.Cut(lines.Text(), " ")
		switch number++; {
		case number <= len(head):
			if lines.Text() != head[number-1] {
				err = errors.New(wrong[number-1])
			}
		case ended || (word == "club") != (number == len(head)+1):
			err = fmt.Errorf("%.20q is out of place", word)
		case word == "club":
			err = c.checkClub(ctx, rest)
		case word == "end":
			if ended = true; len(c.cases) > 0 {
				err = fmt.Errorf("%d cases are still open", len(c.cases))
			}
		default:
			err = c.step(ctx, word, rest)
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, &Flaw{number, err}
		}
	}
	if err := lines.Err(); err != nil && !errors.Is(err, bufio.ErrTooLong) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	} else if err != nil || !ended {
		return nil, &Flaw{number + 1, errors.New("the proof breaks off before its end")}
	}
	return c.club, nil
}

func (c *checker) checkClub(ctx context.Context, text string) (err error) {
	if c.club, err = c.vertices(text); err != nil {
		return err
	}
	inside := make([]bool, c.g.N())
	for _, v := range c.club {
		inside[v] = true
	}
	for i := 0; i < len(c.club) && ctx.Err() == nil; i++ {
		// A vertex named twice fails here too: no ball is then large enough.
		if len(c.ball(inside, c.club[i])) < len(c.club) {
			return fmt.Errorf("the club is no %d-club: vertex %d does not reach all of it", c.k, c.club[i]+1)
		}
	}
	return nil
}

func (c *checker) vertices(text string) (list []graph.Vertex, err error) {
	for field := range strings.FieldsSeq(text) {
		v, err := strconv.Atoi(field)
		if err != nil || v < 1 || v > c.g.N() {
			return nil, fmt.Errorf("%.20q is no vertex", field)
		}
		list = append(list, graph.Vertex(v-1))
	}
	return list, nil
}
