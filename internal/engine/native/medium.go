package native

import (
	"cmp"
	"context"
	"slices"

	"github.com/kclub/kclub/internal/search/bitset"
)

// tightenMedium is tighten for a frame whose table is brought up to date, and coloured
// afresh, in every node. It serves every problem. It gets all that it can from the rough
// partners, before it pays for the exact ones.
func (w *worker) tightenMedium(ctx context.Context, f *frame) outcome {
	const passesPerRound = 6 // over the matrix, besides those that the table counts
	counted := f.Work
	defer func() { w.work += f.Work - counted }()
	for moved := false; ; {
		floor, count := w.floor(), f.alive.Len()
		switch {
		case f.Hopeless(f.alive, f.kept, floor):
			return closed
		case w.sparse(f, count):
			return shrunk
		case ctx.Err() != nil || !moved && !f.MoveRoughly(ctx, f.alive):
			return stopped
		}
		f.Work += passesPerRound * count * len(f.alive)

		moved = false
		if f.Prune(f.alive, f.kept, floor) {
			w.log.deleted(f)
			continue
		}
		club := f.AllNear()
		switch {
		case f.priced != nil && f.priced.closes(f, floor):
			return closed
		case f.priced == nil && !club && w.colour(f, floor):
			return closed
		case !f.Alive.SubsetOf(f.alive):
			continue
		}

		changed, ok := f.Settle(ctx)
		switch {
		case !ok:
			return stopped
		case changed:
			moved = true
		case f.priced != nil:
			return w.choosePriced(ctx, f)
		case club:
			return w.reach(f)
		default:
			f.chooseMostFar(w.Core.Tuned.VerticesPerBranch)
			return open
		}
	}
}

// sparse reports whether a node of count vertices is worth renumbering: it has lost much of
// the frame, whose sets are longer than the shortest, or it would be in a small frame then.
func (w *worker) sparse(f *frame, count int) bool {
	return len(f.alive) > bitset.Words(1) && (100*count <= w.Core.Tuned.SparsePercent*f.N() || w.isSmall(count))
}

// colour bounds the node by far sets, and reports whether that closes it. If not, it
// deletes each vertex whose partners meet too little of them.
func (w *worker) colour(f *frame, floor int) (closes bool) {
	bound := f.colouring.Colour(&f.Table, f.Gains)
	f.bound = min(f.bound, bound)
	closes = bound <= floor
	if closes || f.colouring.Filter(f.alive, bound-floor) {
		w.log.farSets(f, &f.colouring.FarSets)
		w.log.deleted(f)
	}
	return closes
}

// chooseMostFar branches on the vertices that lack the most partners. One deletion
// changes little in a large node and costs a whole colouring, so there it takes several,
// which also gives other threads work.
func (f *frame) chooseMostFar(verticesPerBranch int) {
	order := f.colouring.Order
	if !f.Unit() {
		// Deleting a vertex loses its weight, and keeping it that of its far
		// partners, so the product favours one that tells either way.
		effect := func(v int32) float64 { return float64(f.FarWorths[v]) * float64(f.Gains[v]+1) }
		slices.SortStableFunc(order, func(u, v int32) int { return cmp.Compare(effect(u), effect(v)) })
	}
	last := len(order) - 1
	f.chosen = append(f.chosen[:0], order[last-last/verticesPerBranch:]...)
	slices.Reverse(f.chosen)
}

// reach takes a node that is a club. Where all the best clubs are wanted, it may
// hide others that lack vertices of no weight, so it stays open while it has one.
func (w *worker) reach(f *frame) outcome {
	if w.collect != nil {
		for v := range f.alive.All() {
			if f.Weights[v] == 0 && !f.kept.Has(v) {
				f.chosen = append(f.chosen[:0], int32(v))
				return open
			}
		}
	}
	w.found(f.Originals(nil, f.alive))
	return closed
}
