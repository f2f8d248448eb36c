package native

import (
	"math"
	"slices"

	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/partners"
)

// workPerWord is what reading a word of a ball costs, where a sweep's word costs one.
const workPerWord = 4

// recolouring is the state of a large frame's colouring, which gets better from
// pass to pass and from parent to child.
type recolouring struct {
	farSets   partners.FarSets
	inherited partners.FarSets // of the node that branched last
	previous  partners.FarSets // before the pass
	handed    partners.FarSets // for the next frame
	turns     []int32          // the order in which a pass takes the previous sets
	passes    int

	free       bitset.Set    // near all, so in no far set
	uncovered  []int         // how much of each vertex's weight has no share yet
	uncoloured bitset.Set    // the vertices of which some has none
	missed     bitset.Counts // the shares of the far sets that lie wholly outside a vertex's ball

	dominated, farCount, tally, position []int32
}

func (r *recolouring) resetColouring(n int) {
	r.inherited.Clear()
	r.free.Reset(n)
	r.uncoloured.Reset(n)
	for _, list := range []*[]int32{&r.farCount, &r.tally, &r.position} {
		*list = slices.Grow((*list)[:0], n+1)[:n+1]
	}
}

// recolour makes one pass of Culberson's iterated greedy colouring, and returns the
// total of the shares. It takes the far sets in a new order, and lets each take all
// that it can from later ones, the most central first. So the total never grows.
func (w *worker) recolour(f *frame) (total int) {
	f.previous, f.farSets = f.farSets, f.previous
	f.farSets.Clear()
	w.chooseTurns(f)
	total = f.uncover()
	// A set whose share is more than a member needs is split in two, so that another vertex
	// can take that member's place. Each set costs time, so their number has a cap.
	spare := w.Core.Tuned.SetsPercent*f.alive.Len()/100 - len(f.turns)
	for turn, i := range f.turns {
		if turn+1 < len(f.turns) {
			f.prefetch(f.previous.Set(int(f.turns[turn+1])), f.uncoloured)
		}
		for left := f.previous.Shares[i]; left > 0; {
			most := f.reopen(f.previous.Set(int(i)))
			if most == 0 {
				break
			}
			left = min(left, most)
			share, least := left, f.growSet()
			if least < left && spare > 0 {
				share, spare = least, spare-1
			}
			f.pay(share)
			total, left = total+share, left-share
		}
	}
	for v := f.uncoloured.First(); v >= 0; v = f.uncoloured.First() {
		f.farSets.Members = append(f.farSets.Members, int32(v))
		share := f.growSet()
		f.pay(share)
		total += share
	}
	w.work += len(f.farSets.Members) * (workPerWord*len(f.uncoloured) + workPerMember)
	return total
}

// uncover begins a pass, and returns the worth of the free vertices.
func (f *frame) uncover() int {
	f.uncovered = append(f.uncovered[:0], f.Gains...)
	f.uncoloured.AndNot(f.alive, f.free)
	if !f.Unit() {
		for v := range f.uncoloured.All() {
			if f.Gains[v] == 0 {
				f.uncoloured.Remove(v)
			}
		}
	}
	f.scratch.And(f.alive, f.free)
	return f.Worth(f.scratch)
}

// reopen begins a far set with the uncoloured members of an earlier one, and returns the
// most that one of them has uncovered.
func (f *frame) reopen(set []int32) (most int) {
	for _, v := range set {
		if f.uncoloured.Has(int(v)) {
			f.farSets.Members = append(f.farSets.Members, v)
			most = max(most, f.uncovered[v])
		}
	}
	return most
}

// pay ends the open far set with that share.
func (f *frame) pay(share int) {
	for _, v := range f.farSets.Open() {
		f.uncovered[v] -= share
		if f.uncovered[v] <= 0 {
			f.uncoloured.Remove(int(v))
		}
	}
	f.farSets.End(share)
}

// prefetch asks for the balls of those members of a set that are wanted. Waiting
// for memory is otherwise most of a pass.
func (f *frame) prefetch(set []int32, wanted bitset.Set) {
	const cachedFrame = 2048 // the balls of this many stay in the cache
	if f.N() <= cachedFrame {
		return
	}
	for _, v := range set {
		if wanted.Has(int(v)) {
			f.near.Row(int(v)).Prefetch()
		}
	}
}

// workPerMember is for the calls and the branches that a vertex costs in a pass.
const workPerMember = 160

// chooseTurns orders the previous sets: by turns backwards, as the last ones had
// the least choice, and at random.
func (w *worker) chooseTurns(f *frame) {
	f.turns = f.turns[:0]
	for i := len(f.previous.Shares) - 1; i >= 0; i-- {
		f.turns = append(f.turns, int32(i))
	}
	f.passes++
	if f.passes%2 == 0 {
		w.rng.Shuffle(len(f.turns), func(i, j int) { f.turns[i], f.turns[j] = f.turns[j], f.turns[i] })
	}
}

// growSet lets the open far set take in all the uncoloured vertices that it can, and
// returns the least that a member has uncovered.
func (f *frame) growSet() (least int) {
	const wordsPerBlock = bitset.BlockSize / 64
	fitting, among, members := f.scratch, f.uncoloured, f.farSets.Members
	skipped := 0 // the words before these have no vertex that fits
	for i := len(members) - len(f.farSets.Open()); i < len(members); i++ {
		next := fitting[skipped:].Without(among[skipped:], f.near.Row(int(members[i]))[skipped:])
		if next < 0 {
			break
		}
		next += 64 * skipped
		among, skipped = fitting, next/bitset.BlockSize*wordsPerBlock
		if i == len(members)-1 {
			members = append(members, int32(next))
		}
	}
	f.farSets.Members, least = members, math.MaxInt
	for _, v := range f.farSets.Open() {
		least = min(least, f.uncovered[v])
	}
	return least
}

// filterLarge deletes each vertex whose ball misses far sets whose shares add up to at least
// slack, and returns those vertices until the next step. With reduced gains, which may be
// nil, a vertex also loses what its own is below 0.
func (w *worker) filterLarge(f *frame, sets *partners.FarSets, total, slack int, reduced []int) (doomed bitset.Set) {
	const (
		wordsPerTally    = 3 // the counters for a word cost as much as reading so many
		counterRange     = 1 << 16
		slacksPerCounter = 16 // a counter that wraps round only spares its vertex
	)
	quantum := 1 + min(total/counterRange, slack/(counterRange/slacksPerCounter)) // shares are rounded down to these
	f.missed.Reset(f.N())
	far := f.scratch
	for turn, share := range sets.Shares {
		if turn+1 < len(sets.Shares) {
			f.prefetch(sets.Set(turn+1), f.alive)
		}
		set := sets.Set(turn)
		among, some := f.alive, true
		for i := 0; i < len(set) && some; i++ {
			some = far.Without(among, f.near.Row(int(set[i]))) >= 0
			among = far
		}
		if some {
			f.missed.RaiseBy(far, uint16(min(share/quantum, counterRange-1)))
		}
	}
	w.work += (len(sets.Members) + wordsPerTally*len(sets.Shares)) * workPerWord * len(far)

	left, doomed := f.uncoloured, f.scratch
	f.missed.AtMost(left, f.alive, uint16(min((slack-1)/quantum, counterRange-1)))
	if reduced != nil {
		for v := range left.All() {
			if !f.kept.Has(v) && int(f.missed[v])*quantum-reduced[v] >= slack {
				left.Remove(v)
			}
		}
	}
	doomed.AndNot(f.alive, left)
	copy(f.alive, left)
	return doomed
}

// chooseWeakest branches on the least central vertices, as keeping one of them leaves the
// least to rule out.
func (f *frame) chooseWeakest() {
	f.chosen = f.chosen[:0]
	for v := f.N() - 1; v >= 0 && len(f.chosen) < f.batch; v-- {
		if f.alive.Has(v) && !f.kept.Has(v) && !f.free.Has(v) {
			f.chosen = append(f.chosen, int32(v))
		}
	}
}
