package fractional

import (
	"context"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/ballmatrix"
	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/partners"
)

// A finder is the scratch memory for finding rows that the point breaks.
type finder struct {
	rounds int

	// The support is the vertices with a large part, as a graph of their own. Each has a place
	// there, and those with the largest parts come first.
	keys       []int64
	order      []int32 // the vertex at each place
	originals  []graph.Vertex
	support    ballmatrix.Subgraph
	surveyor   partners.Surveyor
	within     bitset.Matrix // the partners within the support
	all, apart bitset.Set    // of places

	hopeful, fitting bitset.Set // the vertices that nearly have a part, and those of them that fit a row
	members, places  []int32    // of the row that is growing
}

// findRows grows a row from each vertex of the support, out of vertices that are far from
// each other within the support. Those that are not far in the node need connectors. But
// the support lacks a vertex of each of their paths, and that has only a small part.
func (s *Solver) findRows(ctx context.Context) {
	const (
		stride        = 1_000_003 // a prime above the size of any support, so it visits every place
		seedsPerCheck = 256
	)
	began := s.Work
	if !s.surveySupport(ctx) {
		return
	}
	clear(s.hopeful)
	for v := range s.node.Alive.All() {
		if s.pull[v] > -percent(s.Tuned.LiftPercent) {
			s.hopeful.Add(v)
		}
	}
	others := s.Work - began + s.Tuned.PassesPerRound*s.passWork()
	s.allowance = others * s.Tuned.ConnectorPercent / 100

	n := len(s.order)
	first := s.Rng.IntN(n)
	for i := range n {
		if i%seedsPerCheck == 0 && ctx.Err() != nil {
			return
		}
		s.growRow((first + i*stride) % n)
	}
}

func percent(amount int) int32 { return int32(one * amount / 100) }

// surveySupport measures the support, and reports whether there is one. Each round has another
// least part, and some noise in the order, so that it finds other rows.
func (s *Solver) surveySupport(ctx context.Context) bool {
	const workPerSorted = 256
	leastPercents := [...]int{0, 30, 0, 50, 0, 15}
	s.rounds++
	least := percent(leastPercents[s.rounds%len(leastPercents)])
	s.keys = s.keys[:0]
	for v := range s.node.Alive.All() {
		if x := part(s.pull[v]); x > least {
			rank := -x - s.Rng.Int32N(percent(s.Tuned.NoisePercent))
			s.keys = append(s.keys, int64(rank)<<32|int64(v))
		}
	}
	slices.Sort(s.keys)
	s.order, s.originals = s.order[:0], s.originals[:0]
	for _, key := range s.keys {
		v := int32(key)
		s.order, s.originals = append(s.order, v), append(s.originals, s.node.Subgraph.Vertices[v])
	}

	n, before := len(s.order), s.surveyor.Work
	s.all.Reset(n)
	s.all.Fill(n)
	s.apart.Reset(n)
	s.support.Load(s.node.Problem.Graph(), s.originals)
	s.surveyor.Settles, s.surveyor.LargestTable = least == 0, s.Tuned.LargestSettled
	measured := n > 0 && s.surveyor.Survey(ctx, s.node.Problem, &s.support, &s.within)
	s.Work += s.surveyor.Work - before + s.support.LoadWork() + workPerSorted*n
	return measured
}

// growRow adds a row that starts from a place of the support, if it finds one that the point breaks.
func (s *Solver) growRow(seed int) {
	const (
		leastExcess = one / 100
		mostRefused = 50 // the later places have less and less to add
		workPerWord = 2
	)
	if s.pull[s.order[seed]] <= 0 {
		return
	}
	start, total := len(s.entries), 0
	s.members, s.places, s.tries = s.members[:0], s.places[:0], s.Tuned.TriesPerRow
	copy(s.apart, s.all)
	for place, refused := seed, 0; place >= 0 && refused < mostRefused; {
		if added := s.admit(place); added > 0 {
			total += added
			place = s.apart.Without(s.apart, s.within.Row(place))
			s.Work += workPerWord * len(s.apart)
		} else {
			s.apart.Remove(place)
			place = s.apart.FirstFrom(place)
			refused++
		}
	}
	if total <= one+leastExcess {
		s.entries = s.entries[:start]
		return
	}
	s.lift()
	s.endRow(start, 0)
	s.step(&s.rows[len(s.rows)-1])
}

// admit makes the vertex at a place a member if that adds to the row's excess, and returns how much.
func (s *Solver) admit(place int) (added int) {
	const workPerLook = 24
	v := s.order[place]
	added = int(part(s.pull[v]))
	if added == 0 {
		return 0
	}
	s.ends = s.ends[:0]
	lastEnd := 0
	for i, u := range s.members {
		if s.node.Near.Row(int(u)).Has(int(v)) {
			s.ends, lastEnd = append(s.ends, u), int(s.places[i])
		}
	}
	s.Work += workPerLook * (1 + len(s.members))

	var connectors []int32
	if len(s.ends) > 0 {
		const leastAdded = one / 50 // less is not worth the connectors
		if added < leastAdded || s.tries == 0 || s.allowance <= 0 {
			return 0
		}
		s.tries--
		s.findBottleneck(place, lastEnd)
		var found bool
		connectors, found = s.findConnectors(v)
		added -= s.partsOf(connectors)
		if !found || added < leastAdded {
			return 0
		}
	}
	s.members, s.places = append(s.members, v), append(s.places, int32(place))
	s.entries = append(s.entries, member(v))
	for _, r := range connectors {
		s.entries = append(s.entries, connector(r))
	}
	return added
}

// findBottleneck asks which vertices all the paths between two places have within the support.
func (s *Solver) findBottleneck(place, other int) {
	s.bottleneck = s.surveyor.Bottleneck(s.bottleneck[:0], place, other)
	for i, at := range s.bottleneck {
		s.bottleneck[i] = s.order[at]
	}
}

// lift adds members that are far from all the others, and that may soon have a part.
func (s *Solver) lift() {
	const workPerWord = 4
	among := s.hopeful
	for i := 0; i < len(s.members); i++ {
		next := int32(s.fitting.Without(among, s.node.Near.Row(int(s.members[i]))))
		s.Work += workPerWord * len(among)
		if next < 0 {
			return
		}
		among = s.fitting
		if i == len(s.members)-1 {
			s.members, s.entries = append(s.members, next), append(s.entries, member(next))
		}
	}
}
