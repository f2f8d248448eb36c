// Package repair cuts any set of vertices down to a club of a problem. It is
// DROP, with the variant's rule for partners, its weights and its side constraints.
package repair

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/ballmatrix"
	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/problem"
)

// Club returns a club within set and the required vertices, or nil if it finds
// none that is worth more than floor.
func Club(ctx context.Context, p *problem.Problem, set []graph.Vertex, floor int) []graph.Vertex {
	set = slices.Concat(set, p.Required())
	slices.Sort(set)
	set = slices.Compact(set)
	set = slices.DeleteFunc(set, func(v graph.Vertex) bool { return slices.Contains(p.Excluded(), v) })
	tooLarge := len(set) > ballmatrix.MaxVertices
	quickToCheck := p.Paths(false) == 1 // else a table costs less than the check
	switch {
	case len(set) == 0 || partners.Worth(p, set) <= floor:
		return nil
	case !partners.Signed(p) && (quickToCheck || tooLarge) && p.Check(ctx, set) == nil:
		return set
	case tooLarge:
		return nil
	}
	var d Dropper
	d.Load(p, set)
	alive, kept := bitset.New(len(set)), bitset.New(len(set))
	alive.Fill(len(set))
	d.Mark(kept, p.Required())
	if !d.Drop(ctx, alive, kept, floor) {
		return nil
	}
	return d.Originals(nil, alive)
}

// A Dropper cuts down sets within one subgraph. The zero value is ready for Load.
type Dropper struct {
	partners.Table
	// Noise, if not nil, makes each Drop choose a little differently.
	Noise *rand.Rand

	constraints []problem.Constraint
	totals      []int // of each constraint, over the alive set
	ranked      []scored
}

// A scored vertex is dropped the sooner, the higher its score.
type scored struct {
	vertex int
	score  float64
}

// Load takes the problem's subgraph on vertices.
func (d *Dropper) Load(p *problem.Problem, vertices []graph.Vertex) {
	d.Table.Load(p, vertices)
	d.constraints, d.totals = p.Constraints(), make([]int, len(p.Constraints()))
}

// Drop removes vertices from set until it is a club that holds kept. It returns
// false if it gets to none that is worth more than floor, or if ctx ends.
func (d *Dropper) Drop(ctx context.Context, set, kept bitset.Set, floor int) bool {
	for ctx.Err() == nil && !d.Hopeless(set, kept, floor) {
		began := d.Work
		if !d.MoveRoughly(ctx, set) {
			return false
		}
		if d.dropFar(set, kept, floor, d.Work-began) {
			continue
		}
		changed, ok := d.Settle(ctx)
		switch {
		case !ok:
			return false
		case changed && d.dropFar(set, kept, floor, d.Work-began):
		case d.excess() == 0:
			d.dropNegative(ctx, set, kept)
			return d.Value(set) > floor
		case !d.dropCostly(set, kept):
			return false
		}
	}
	return false
}

// dropFar removes some of the vertices that lack a partner, and reports whether
// there are any. First go those that are in no club above floor, and then those
// that are far from the most, for their own weight. It goes on with the same rows
// for about the given work, which is what they took to measure.
func (d *Dropper) dropFar(set, kept bitset.Set, floor, work int) bool {
	const workPerWord = 8 // of a row: it is read twice, and its bits are counted
	if d.Prune(set, kept, floor) {
		return true
	}
	for end := d.Work + work; d.dropWorst(set); {
		d.Work += workPerWord * set.Len() * len(set)
		if d.Work > end {
			break
		}
	}
	return !d.Alive.SubsetOf(set)
}

// dropWorst removes the vertices that are far from the most, and reports whether there were any.
func (d *Dropper) dropWorst(set bitset.Set) bool {
	count, worth := set.Len(), d.Worth(set)
	d.ranked = d.ranked[:0]
	for v := range set.All() {
		if far, farWorth := d.Far(d.Near(v), set, count, worth); far > 0 {
			d.rank(v, (float64(farWorth)+float64(far)*tiny)/d.loss(v, count, worth))
		}
	}
	for _, worst := range d.worst() {
		set.Remove(worst.vertex)
	}
	return len(d.ranked) > 0
}

// dropNegative removes from a club each vertex of negative weight that it can do without,
// the lightest first.
func (d *Dropper) dropNegative(ctx context.Context, club, kept bitset.Set) {
	if d.Penalty(club) == 0 {
		return
	}
	negative := slices.DeleteFunc(slices.Collect(club.All()), func(v int) bool { return d.Weights[v] >= 0 || kept.Has(v) })
	slices.SortStableFunc(negative, func(u, v int) int { return cmp.Compare(d.Weights[u], d.Weights[v]) })
	for _, v := range negative {
		club.Remove(v)
		if club.First() < 0 || !d.Move(ctx, club) || !d.isClub() || d.excess() > 0 {
			club.Add(v)
		}
		if ctx.Err() != nil {
			return
		}
	}
}

func (d *Dropper) isClub() bool {
	for v := range d.Alive.All() {
		if !d.Alive.SubsetOf(d.Near(v)) {
			return false
		}
	}
	return true
}

// tiny keeps vertices that weigh nothing in the reckoning.
const tiny = 1e-3

// loss estimates what removing v costs: its own weight, and a little for each
// neighbour, to whose paths it may matter.
func (d *Dropper) loss(v, count, value int) float64 {
	const perNeighbour = 0.01 // of a mean weight
	mean := float64(value)/float64(count) + tiny
	return float64(d.Gains[v]) + mean*perNeighbour*float64(d.Adjacent(v).Common(d.Alive))
}

func (d *Dropper) rank(v int, score float64) {
	const spread = 0.3 // enough to reorder near ties, and not to drop good vertices
	if d.Noise != nil {
		score *= 1 + spread*d.Noise.Float64()
	}
	d.ranked = append(d.ranked, scored{v, score})
}

// worst returns the ranked vertices to remove in one go. One removal changes
// little in a large set, so there it is several.
func (d *Dropper) worst() []scored {
	const rankedPerRemoval = 12
	slices.SortFunc(d.ranked, func(a, b scored) int { return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.vertex, b.vertex)) })
	return d.ranked[:(len(d.ranked)+rankedPerRemoval-1)/rankedPerRemoval]
}
