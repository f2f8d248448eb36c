package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kclub/kclub/graph"
)

// What an openCase knows stays true as its vertices are deleted.
type openCase struct {
	alive []bool
	kept  []graph.Vertex
	needs [][2]graph.Vertex             // a club that holds the first holds the second
	class map[graph.Vertex]graph.Vertex // the first member of each coloured vertex's class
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
	case word == "keep":
		return c.keep(ctx, s, rest)
	case word == "link":
		c.link(ctx, s)
		return nil
	case word == "colour":
		return c.colour(ctx, s, rest)
	case word == "branch":
		return c.branch(s, rest)
	case word == "close":
		if c.mayHoldLarger(s, members(s.alive)) {
			return errors.New("the case may still hold a larger club")
		}
		delete(c.cases, c.current)
		return nil
	}
	return fmt.Errorf("unknown step %.20q", word)
}

// delete removes vertices in turn. A club that holds v lies among v's partners.
func (c *checker) delete(ctx context.Context, s *openCase, text string) error {
	vertices, err := c.vertices(text)
	for i := 0; i < len(vertices) && ctx.Err() == nil; i++ {
		if c.mayHoldLarger(s, c.partners(s, vertices[i])) {
			return fmt.Errorf("vertex %d may be in a larger club", vertices[i]+1)
		}
		s.alive[vertices[i]] = false
	}
	return err
}

// keep adds vertices without which the kept ones are not all within k.
func (c *checker) keep(ctx context.Context, s *openCase, text string) error {
	vertices, err := c.vertices(text)
	for i := 0; i < len(vertices) && ctx.Err() == nil; i++ {
		v, was := vertices[i], s.alive[vertices[i]]
		s.alive[v] = false
		if !slices.ContainsFunc(s.kept, func(u graph.Vertex) bool { c.ball(s.alive, u); return !c.allMarked(s.kept) }) {
			return fmt.Errorf("the kept vertices do not need vertex %d", v+1)
		}
		s.alive[v], s.kept = was, append(s.kept, v)
	}
	return err
}

// link finds, for each neighbour r of a kept vertex u, who is far from u without r.
func (c *checker) link(ctx context.Context, s *openCase) {
	s.needs = s.needs[:0]
	for _, u := range s.kept {
		near := slices.Clone(c.ball(s.alive, u))
		for _, r := range c.g.Neighbours(u) {
			if !s.alive[r] || ctx.Err() != nil {
				continue
			}
			s.alive[r] = false
			c.ball(s.alive, u)
			s.alive[r] = true
			for _, v := range near {
				if v != r && !c.marked(v) {
					s.needs = append(s.needs, [2]graph.Vertex{v, r})
				}
			}
		}
	}
}

// colour replaces the case's classes. A club has at most one vertex of each.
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
			partners := c.partners(s, set[i])
			if j := slices.IndexFunc(set[:i], func(v graph.Vertex) bool { return slices.Contains(partners, v) }); j >= 0 {
				return fmt.Errorf("vertices %d and %d may be in one club", set[j]+1, set[i]+1)
			}
		}
	}
	return nil
}

// branch moves the clubs that hold a vertex to a new case, which is its partners.
func (c *checker) branch(s *openCase, text string) error {
	vertex, name, _ := strings.Cut(text, " ")
	v, err := c.vertices(vertex)
	if err != nil || len(v) != 1 || c.cases[name] != nil {
		return errors.New("a branch needs a vertex, and a name that no open case has")
	}
	with := &openCase{alive: make([]bool, c.g.N()), kept: append(slices.Clone(s.kept), v[0])}
	for _, u := range c.partners(s, v[0]) {
		with.alive[u] = true
	}
	c.cases[name], s.alive[v[0]] = with, false
	return nil
}

// partners returns the vertices that may share a club with v: they, and all that
// they need, are within k of v and of all that v needs.
func (c *checker) partners(s *openCase, v graph.Vertex) []graph.Vertex {
	set := slices.Clone(c.ball(s.alive, v))
	narrow := func() { // to what the last ball has, along with all that it needs
		var cutOff []graph.Vertex
		for _, need := range s.needs {
			if !c.marked(need[1]) {
				cutOff = append(cutOff, need[0])
			}
		}
		for _, u := range cutOff {
			c.seen[u] = 0
		}
		set = slices.DeleteFunc(set, func(u graph.Vertex) bool { return !c.marked(u) })
	}
	narrow()
	for _, need := range s.needs {
		if need[0] == v {
			c.ball(s.alive, need[1])
			narrow()
		}
	}
	if !slices.Contains(set, v) {
		return nil
	}
	return set
}

// mayHoldLarger reports whether set has all the kept vertices, and meets more
// classes than the club has vertices. An uncoloured vertex is a class by itself.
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

// ball returns and marks what is within k of v among the alive vertices.
func (c *checker) ball(alive []bool, v graph.Vertex) []graph.Vertex {
	if c.stamp++; !alive[v] {
		return nil
	}
	seen, stamp, queue, tail := c.seen, c.stamp, c.queue, 1
	seen[v], queue[0] = stamp, v
	for head, depth := 0, 0; depth < c.k && head < tail; depth++ {
		for end := tail; head < end; head++ {
			// This is the usual step, written so that it compiles without branches.
			for _, u := range c.g.Neighbours(queue[head]) {
				before, after := seen[u], 0
				if alive[u] {
					after = stamp
				}
				seen[u], queue[tail] = after, u
				if after > before {
					tail++
				}
			}
		}
	}
	return queue[:tail]
}

func (c *checker) marked(v graph.Vertex) bool { return c.seen[v] == c.stamp }

func (c *checker) allMarked(set []graph.Vertex) bool {
	for _, v := range set {
		if !c.marked(v) {
			return false
		}
	}
	return true
}

func members(in []bool) (set []graph.Vertex) {
	for v, is := range in {
		if is {
			set = append(set, graph.Vertex(v))
		}
	}
	return set
}
