package fractional

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/kclub/kclub/internal/search/ballmatrix"
	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/internal/search/tuning"
	"github.com/kclub/kclub/problem"
)

// A Node stands for the clubs of a subgraph that lie within Alive and hold Kept. Alive may
// shrink between the calls of a solver.
type Node struct {
	Problem     *problem.Problem
	Subgraph    *ballmatrix.Subgraph
	Near        *bitset.Matrix // row v has v and at least its partners
	Gains       []int
	Alive, Kept bitset.Set
}

// A Solver improves the program of one node at a time. It is the proximal method of
// multipliers, with one pass over the rows for each step of the point. Set Rng and Tuned
// before Load, and then call Bound and Improve by turns.
type Solver struct {
	Program
	Rng   *rand.Rand
	Tuned *tuning.Program
	// Work counts in the units of [ballmatrix.Balls].
	Work int
	// Reduced has what each alive vertex gains after the shares of its rows, as of the last Bound.
	Reduced []int

	node  Node
	gains []int // in the units of the shares
	// pull is the last point plus the reduced gains. Cut off at 0 and 1, it is the next point.
	pull  []int32
	spare Program
	fresh bool // the point is still that of another node

	finder
	separator
}

// Load takes a node, and the program of one that it came from.
func (s *Solver) Load(node Node, inherited *Program) {
	n := node.Subgraph.N()
	s.node, s.fresh = node, true
	s.restrict(inherited, node.Alive)
	s.Reduced, s.pull = slices.Grow(s.Reduced[:0], n)[:n], slices.Grow(s.pull[:0], n)[:n]
	s.gains = s.gains[:0]
	for _, gain := range node.Gains {
		s.gains = append(s.gains, s.Units(gain))
	}
	s.hopeful.Reset(n)
	s.fitting.Reset(n)
	s.makeRoom(n)
	s.Work += s.passWork()
}

// passWork returns what one pass over the rows and the vertices costs.
func (s *Solver) passWork() int {
	const workPerEntry, workPerRow, workPerVertex = 16, 64, 8
	return workPerEntry*len(s.entries) + workPerRow*len(s.rows) + workPerVertex*len(s.pull)
}

// Bound returns the units that no club of the node is worth more than: the shares of the rows,
// and the reduced gains that are positive or kept. It first drops what is no longer alive.
func (s *Solver) Bound() (bound int) {
	const held = 2 * greatestShare // a pull that no step overcomes
	s.spare, s.Program = s.Program, s.spare
	s.restrict(&s.spare, s.node.Alive)
	copy(s.Reduced, s.gains)
	for entries, share := range s.Rows() {
		bound += share
		for _, e := range entries {
			s.Reduced[e.Vertex()] -= int(e.signed(int32(share)))
		}
	}
	for v := range s.node.Alive.All() {
		reduced := s.Reduced[v]
		if s.node.Kept.Has(v) {
			bound += reduced
			s.point[v], s.pull[v] = one, held
		} else {
			bound += max(reduced, 0)
			s.pull[v] = s.point[v] + int32(min(max(reduced, -greatestShare), greatestShare))
		}
	}
	const passes = 3
	s.Work += passes * s.passWork()
	return bound
}

// Improve adds rows that the point breaks, and then moves the point and the shares. The first
// time for a node it adds none, as the inherited rows often close it.
func (s *Solver) Improve(ctx context.Context) {
	if !s.fresh {
		s.findRows(ctx)
	}
	s.fresh = false
	s.Rng.Shuffle(len(s.rows), func(i, j int) { s.rows[i], s.rows[j] = s.rows[j], s.rows[i] })
	for range s.Tuned.PassesPerRound {
		for i := range s.rows {
			s.step(&s.rows[i])
		}
		for v := range s.node.Alive.All() {
			x := part(s.pull[v])
			s.pull[v] += x - s.point[v]
			s.point[v] = x
		}
		s.Work += s.passWork()
	}
}

// part returns the next x of a vertex with that pull.
func part(pull int32) int32 { return min(max(pull, 0), one) }

// step moves the share of a row towards that at which the next point just meets it.
func (s *Solver) step(r *row) {
	entries, pull := s.entries[r.start:r.end], s.pull
	excess, moving := -one, 0
	for _, e := range entries {
		x := part(pull[e.Vertex()])
		excess += int(e.signed(x))
		moving += int(min(x, 1))
	}
	change := min(max(int32(excess/max(moving, 1)), -r.share), greatestShare-r.share)
	if change == 0 {
		return
	}
	r.share += change
	for _, e := range entries {
		pull[e.Vertex()] -= e.signed(change)
	}
}

// FarSets makes sets the members of each row, and a set of its own for each positive reduced
// gain that is not kept. A club that misses one of these is worth its share less than the last Bound.
func (s *Solver) FarSets(sets *partners.FarSets) {
	sets.Clear()
	for entries, share := range s.Rows() {
		for _, e := range entries {
			if !e.IsConnector() {
				sets.Members = append(sets.Members, int32(e))
			}
		}
		sets.End(share)
	}
	for v := range s.node.Alive.All() {
		if s.Reduced[v] > 0 && !s.node.Kept.Has(v) {
			sets.Members = append(sets.Members, int32(v))
			sets.End(s.Reduced[v])
		}
	}
}
