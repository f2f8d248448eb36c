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

type openCase struct {
	alive []bool
	kept  []graph.Vertex
	class map[graph.Vertex]graph.Vertex // the first member of each coloured vertex's far set
}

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
	c := &checker{g: g, k: k, seen: make([]int, g.N()), current: "0"}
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

func (c *checker) step(ctx context.Context, word, rest string) error {
	s := c.cases[c.current]
	switch {
	case word == "case":
		c.current = rest
		return nil
	case s == nil:
		return fmt.Errorf("case %.20q is not open", c.current)
	case word == "delete":
		return c.delete(ctx, s, rest)
	case word == "colour":
		return c.colour(ctx, s, rest)
	case word == "branch":
		return c.branch(s, rest)
	case word == "close":
		var alive []graph.Vertex
		for v, is := range s.alive {
			if is {
				alive = append(alive, graph.Vertex(v))
			}
		}
		if c.mayHoldLarger(s, alive) {
			return errors.New("the case may still hold a larger club")
		}
		delete(c.cases, c.current)
		return nil
	}
	return fmt.Errorf("unknown step %.20q", word)
}

// delete removes vertices in turn. A club that holds v lies within v's ball.
func (c *checker) delete(ctx context.Context, s *openCase, text string) error {
	vertices, err := c.vertices(text)
	for i := 0; i < len(vertices) && ctx.Err() == nil; i++ {
		if c.mayHoldLarger(s, c.ball(s.alive, vertices[i])) {
			return fmt.Errorf("vertex %d may be in a larger club", vertices[i]+1)
		}
		s.alive[vertices[i]] = false
	}
	return err
}

// colour replaces the case's far sets. A club has at most one vertex of each, and
// that stays so as vertices are deleted.
func (c *checker) colour(ctx context.Context, s *openCase, text string) error {
	s.class = map[graph.Vertex]graph.Vertex{}
	for part := range strings.SplitSeq(text, ",") {
		set, err := c.vertices(part)
		if err != nil {
			return err
		}
		for i := 0; i < len(set) && ctx.Err() == nil; i++ {
			if _, twice := s.class[set[i]]; twice {
				return fmt.Errorf("vertex %d is coloured twice", set[i]+1)
			}
			if s.class[set[i]] = set[0]; i == 0 {
				continue
			}
			c.ball(s.alive, set[i])
			if j := slices.IndexFunc(set[:i], c.marked); j >= 0 {
				return fmt.Errorf("vertices %d and %d are within %d of each other", set[j]+1, set[i]+1, c.k)
			}
		}
	}
	return nil
}

// branch moves the clubs that hold a vertex to a new case, which is its ball.
func (c *checker) branch(s *openCase, text string) error {
	vertex, name, _ := strings.Cut(text, " ")
	v, err := c.vertices(vertex)
	if err != nil || len(v) != 1 || c.cases[name] != nil {
		return errors.New("a branch needs a vertex, and a name that no open case has")
	}
	with := &openCase{alive: make([]bool, c.g.N()), kept: append(slices.Clone(s.kept), v[0])}
	for _, u := range c.ball(s.alive, v[0]) {
		with.alive[u] = true
	}
	c.cases[name], s.alive[v[0]] = with, false
	return nil
}

// mayHoldLarger reports whether set has all the kept vertices, and meets more far
// sets than the club has vertices. An uncoloured vertex is a far set by itself.
func (c *checker) mayHoldLarger(s *openCase, set []graph.Vertex) bool {
	if slices.ContainsFunc(s.kept, func(v graph.Vertex) bool { return !slices.Contains(set, v) }) {
		return false
	}
	c.stamp++
	met := 0
	for _, v := range set {
		if first, coloured := s.class[v]; coloured {
			v = first
		}
		if !c.marked(v) {
			c.seen[v] = c.stamp
			met++
		}
	}
	return met > len(c.club)
}

func (c *checker) marked(v graph.Vertex) bool { return c.seen[v] == c.stamp }

// ball returns and marks what is within k of v among the alive vertices.
func (c *checker) ball(alive []bool, v graph.Vertex) []graph.Vertex {
	if c.stamp++; !alive[v] {
		return nil
	}
	seen, stamp, queue := c.seen, c.stamp, c.queue[:0]
	queue = append(queue, v)
	seen[v] = stamp
	for head, depth := 0, 0; depth < c.k && head < len(queue); depth++ {
		for end := len(queue); head < end; head++ {
			for _, u := range c.g.Neighbours(queue[head]) {
				if seen[u] != stamp && alive[u] {
					seen[u], queue = stamp, append(queue, u)
				}
			}
		}
	}
	c.queue = queue
	return queue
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
