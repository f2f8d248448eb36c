package native

import (
	"context"

	"github.com/kclub/kclub/internal/search/bitset"
)

// tightenSmall is tighten for a frame that has a small node.
func (w *worker) tightenSmall(ctx context.Context, f *frame) outcome {
	const workPerVertex = 400 // what a round costs, in the words of a large frame
	if ctx.Err() != nil {
		return stopped
	}
	s, alive, kept := f.small, f.alive.Block(), f.kept.Block()
	var doomed bitset.Block
	exhausted := false // outdated rows have nothing more to give
	for {
		alive = alive.Minus(doomed)
		w.log.deleteBlock(f, doomed)
		floor := w.floor()
		if s.Worth(alive) <= floor || alive.Empty() || !kept.Minus(alive).Empty() {
			return closed
		}
		s.Move(alive)
		doomed = alive.Minus(s.Near(kept))
		if !doomed.Empty() {
			continue
		}
		if forced := s.Link(kept); !forced.Empty() {
			w.log.force(f, forced)
			kept = kept.Or(forced)
			continue
		}

		w.work += workPerVertex * alive.Len()
		f.alive.SetBlock(alive)
		f.kept.SetBlock(kept)
		// Rows that were measured among more vertices still hold, so they serve for as long as
		// the node shrinks by them.
		if f.Rows() != nil && (exhausted || !f.alive.SubsetOf(f.Alive)) {
			if outcome := w.narrowSmall(ctx, f, floor); outcome != open {
				return outcome
			}
			doomed, exhausted = alive.Minus(f.alive.Block()), false
			if !doomed.Empty() {
				continue
			}
		}
		outdated := f.Rows() != nil && f.Alive.Block() != alive
		var club bool
		doomed, club = s.Measure(floor, f.Rows())
		if club && outdated {
			exhausted = true
			continue
		}
		if club {
			return w.reach(f)
		}
		w.log.link()
		if !doomed.Empty() {
			continue
		}
		bound := s.Colour()
		if bound > floor {
			bound -= s.Clash(bound - floor)
		}
		f.bound = min(f.bound, bound)
		if bound <= floor {
			w.log.classes(f)
			return closed
		}
		if in, out := s.Implied(bound - floor); in != kept || !out.Empty() {
			w.log.classes(f)
			w.log.meet()
			kept, alive = in, alive.Minus(out)
			continue
		}
		doomed = s.Filter(bound - floor)
		stale := outdated && f.Alive.Len()-alive.Len() > alive.Len()/w.Core.Tuned.AlivePerStale
		exhausted = doomed.Empty() && stale
		if doomed.Empty() && !stale {
			f.chosen = append(f.chosen[:0], int32(s.Branch(w.Core.Tuned.Branching)))
			return open
		}
		w.log.classes(f)
	}
}

// narrowSmall brings the table of the rules up to date for a small node.
func (w *worker) narrowSmall(ctx context.Context, f *frame, floor int) outcome {
	counted := f.Work
	left := f.Narrow(ctx, f.alive, f.kept, floor)
	w.work += f.Work - counted
	switch {
	case left:
		return open
	case ctx.Err() != nil:
		return stopped
	}
	return closed
}
