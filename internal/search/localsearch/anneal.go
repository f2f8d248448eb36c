package localsearch

import (
	"context"
	"math"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/bitset"
)

// anneals reports whether the core is small enough for annealing, which knows only plain 2-clubs.
func (s *Search) anneals() bool {
	return s.core.K == 2 && s.core.Graph.N() <= bitset.BlockSize && s.plain()
}

// anneal walks among vertex sets, clubs or not, by simulated annealing, for about the
// given work. It holds the size near an aim, and lowers the number of far pairs.
//
// Some runs aim high at first. In a random graph a large club is not found by growing a
// small one, since a large set has more paths to offer. The others aim just above the best
// club, which finds one of about that size several times as often.
func (s *Search) anneal(ctx context.Context, work int) {
	const (
		workPerStep    = 500
		stepsPerVertex = 1000 // in a run: several of these do better than one longer run
	)
	set := newPairSet(s.core.Graph)
	var required bitset.Block
	for _, v := range s.core.Required {
		required = required.Or(bitset.Only(uint8(v)))
	}
	n := s.core.Graph.N()
	steps := min(n*stepsPerVertex, work/workPerStep)
	for ; work > 0 && steps > 0 && ctx.Err() == nil; work -= steps * workPerStep {
		s.annealOnce(set, required, steps)
	}
}

// nextAim returns the size that a run begins with.
func (s *Search) nextAim() int {
	const (
		firstHighRuns  = 4
		runsPerHighOne = 4  // after those
		clubPerLowAim  = 10 // a low aim is up to a tenth above the club
	)
	club := max(s.best.Value(), 0)
	s.annealings++
	if s.annealings <= firstHighRuns || s.annealings%runsPerHighOne == 0 {
		return club + 1 + s.rng.IntN(1+club)
	}
	return club + 1 + s.rng.IntN(1+club/clubPerLowAim)
}

func (s *Search) annealOnce(set *pairSet, required bitset.Block, steps int) {
	n := s.core.Graph.N()
	// These are in far pairs, and were found by trial on the papers' random graphs.
	const (
		hot, cold = 0.5, 0.25 // the temperatures at the start and at the end
		stiffness = 0.2       // the pull towards the aim, for each vertex of difference
		drift     = 0.1       // of the reward, for each vertex of difference, in n steps
	)
	firstAim := s.nextAim()
	for i, v := range s.central {
		if (i < firstAim) != set.has(uint8(v)) {
			set.flip(uint8(v), set.change(uint8(v), math.MaxInt))
		}
	}
	reward := 1.0 // for a vertex, in far pairs: it drifts until the size is the aim
	for step := range steps {
		left := 1 - float64(step)/float64(steps)
		wanted := s.best.Value() + 1
		excess := float64(set.size-wanted) - left*left*float64(max(0, firstAim-wanted))
		reward -= drift * excess / float64(n)
		v := uint8(s.rng.IntN(n))
		growth := 1.0
		if set.has(v) {
			growth = -1
		}
		if growth < 0 && required.Meets(bitset.Only(v)) {
			continue
		}
		gain := growth * (reward - stiffness*(excess+growth/2))
		temperature := cold + left*(hot-cold)
		allowed := int(math.Floor(gain + temperature*s.rng.ExpFloat64()))
		change := set.change(v, allowed)
		if change > allowed {
			continue
		}
		set.flip(v, change)
		if set.farPairs == 0 && set.size >= wanted {
			s.best.Try(s.core.Originals(set.vertices())) // it may lack a required vertex
		}
	}
}

// A pairSet is a set of vertices that counts its far pairs, for k = 2.
type pairSet struct {
	members        bitset.Block
	size, farPairs int

	only       bitset.Square // row v holds just v
	adjacent   bitset.Square
	neighbours []bitset.Rows
	inside     bitset.Square // a member's neighbours; empty for the others
	// Row v has the other vertices, not beside v, that share with it no neighbour
	// among the members, or just one.
	far, fragile bitset.Square
}

// newPairSet returns an empty set in a graph that fits a block.
func newPairSet(g *graph.Graph) *pairSet {
	p := &pairSet{neighbours: make([]bitset.Rows, g.N())}
	for v := range g.N() {
		for _, u := range g.Neighbours(graph.Vertex(v)) {
			p.adjacent[v] = p.adjacent[v].Or(bitset.Only(uint8(u)))
		}
		p.only[v] = bitset.Only(uint8(v))
		p.neighbours[v] = bitset.AppendRows(nil, p.adjacent[v])
		p.measure(uint8(v))
	}
	return p
}

func (p *pairSet) has(v uint8) bool { return p.members.Meets(p.only[v]) }

func (p *pairSet) vertices() (vertices []graph.Vertex) {
	for v := range p.members.All() {
		vertices = append(vertices, graph.Vertex(v))
	}
	return vertices
}

// change returns how many more far pairs there would be if v came or went. Where
// that is above limit, it may stop early and return any number that is.
func (p *pairSet) change(v uint8, limit int) int {
	own := p.far[v].And(p.members).Len()
	around := p.adjacent[v].And(p.members)
	if p.has(v) {
		return p.pairsAmong(around, &p.fragile, -own, limit)
	}
	if own-p.farPairs > limit {
		return own - p.farPairs
	}
	return own - p.pairsAmong(around, &p.far, 0, p.farPairs-1)
}

// pairsAmong adds to count the related pairs in a set, and stops once it is above limit.
func (p *pairSet) pairsAmong(set bitset.Block, related *bitset.Square, count, limit int) int {
	for u := range set.All() {
		count += related[u].And(set).Len()
		if count > limit {
			break
		}
		set = set.Minus(p.only[u])
	}
	return count
}

// flip puts v in or takes it out, which makes the given change.
func (p *pairSet) flip(v uint8, change int) {
	p.members = p.members.Xor(p.only[v])
	p.inside[v] = p.inside[v].Xor(p.adjacent[v])
	p.size = p.members.Len()
	p.farPairs += change
	for u := range p.adjacent[v].All() {
		p.measure(u)
	}
}

func (p *pairSet) measure(v uint8) {
	var once, twice bitset.Block
	p.inside.Gather(p.neighbours[v], &once, &twice)
	beyond := p.adjacent[v].Or(p.only[v]).Complement()
	p.far[v] = beyond.Minus(once)
	p.fragile[v] = beyond.And(once).Minus(twice)
}
