package native

import (
	"context"

	"github.com/kclub/kclub/internal/search/fractional"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/internal/search/repair"
)

// relaxation is the state of a large frame's linear program. It takes over from the colouring
// where that is too weak, and then passes from parent to child in the same way.
type relaxation struct {
	program       fractional.Program // of the node that branched last, or none
	handedProgram fractional.Program // for the next frame
	wantsProgram  bool               // the frame is large only so as to get one
}

// programsServe reports whether the rows of a program can part all that are no partners. They
// know only how many short paths a pair needs.
func (w *worker) programsServe() bool {
	p := w.Core.Problem
	rules := len(p.Rules())
	return partners.MoreIsBetter(p) && (rules == 0 || rules == 1 && p.Paths(false) > 1)
}

// outgrown reports whether a node that is about to branch has cost a medium frame so much that
// it should try a program.
func (w *worker) outgrown(f *frame) bool {
	tuned := w.Core.Tuned
	costly := w.work-f.loadedAt > tuned.WorkBeforeProgram
	return costly && !f.large && !f.exact && f.isLast() && f.alive.Len() > tuned.SmallestProgram && w.programsServe()
}

// isNarrow reports whether a program may well close the gap between a node's bound and the floor.
func (w *worker) isNarrow(f *frame) bool {
	floor := float64(w.floor())
	return 100*(float64(f.bound)-floor) < float64(w.Core.Tuned.ProgramGapPercent)*floor
}

// boundLarge bounds a node by its colouring, for as long as that closes its children cheaply.
// Once it does not, or the gap is narrow, the node gets a program.
func (w *worker) boundLarge(ctx context.Context, f *frame) outcome {
	if !f.program.Begun() {
		outcome := w.colourLarge(ctx, f)
		if outcome != open || !w.programsServe() || !f.dear && !f.wantsProgram && !w.isNarrow(f) {
			return outcome
		}
		f.program.Begin(&f.farSets, f.Gains)
		f.batch = len(w.workers)
		w.loadSolver(f)
	}
	return w.relaxLarge(ctx, f)
}

// loadSolver gives the solver the current node, and the program that it inherits.
func (w *worker) loadSolver(f *frame) {
	node := fractional.Node{Problem: w.Core.Problem, Subgraph: &f.Subgraph, Near: &f.near, Gains: f.Gains, Alive: f.alive, Kept: f.kept}
	w.solver.Load(node, &f.program)
}

// relaxLarge is colourLarge for a node that has a program.
func (w *worker) relaxLarge(ctx context.Context, f *frame) outcome {
	tuned, s, last := w.Core.Tuned, &w.solver, f.isLast()
	paidUntil, leaveAt := w.work, w.work+tuned.SnapshotsInParent*f.costOfNode()
	if last {
		paidUntil += w.takeCredit(f)
	}
	bound := s.Bound()
	least := bound
	for first := true; ; first = false {
		floor, count, before := w.floor(), f.alive.Len(), least
		if f.Hopeless(f.alive, f.kept, floor) {
			return closed
		}
		wanted := s.Units(floor + 1)
		for round := 0; round < tuned.RoundsPerFilter && bound >= wanted && (last || w.work <= leaveAt); round++ {
			s.Improve(ctx)
			bound = s.Bound()
			least = min(least, bound)
			w.work, s.Work = w.work+s.Work, 0
		}
		f.bound = s.Weight(least, f.bound)
		switch {
		case bound < wanted:
			w.log.program(f, &s.Program)
			return closed
		case ctx.Err() != nil:
			return stopped
		case !last && w.work > leaveAt:
			return shrunk
		}

		deleted := w.filterByProgram(f, bound, wanted)
		if deleted > 0 {
			bound = s.Bound()
		}
		gap := max(least-wanted, 0) + s.Units(1)/2 // so that a bound which stands still promises nothing
		promising := first || tuned.RoundsToClose*(before-least) > gap || tuned.AlivePerDeleted*deleted >= count
		switch {
		case f.Hopeless(f.alive, f.kept, floor):
			return closed
		case !last && !promising:
			return shrunk
		case last && w.outdated(f) && f.N()-f.alive.Len() > f.N()/tuned.VerticesPerProgramLoss:
			f.credit = max(0, paidUntil-w.work)
			return shrunk
		case promising || w.work < paidUntil:
		case !w.isLarge(count) && !w.isNarrow(f):
			return inexact
		case !w.roundOff(ctx):
			return w.chooseContested(f)
		}
	}
}

// filterByProgram is filterLarge for the solver's program, whose last bound that is.
func (w *worker) filterByProgram(f *frame, bound, wanted int) (deleted int) {
	s := &w.solver
	s.FarSets(&f.previous)
	doomed := w.filterLarge(f, &f.previous, bound, bound-wanted+1, s.Reduced)
	if doomed.First() >= 0 {
		w.log.program(f, &s.Program)
		w.log.deleteSet(f, doomed)
	}
	return doomed.Len()
}

// roundOff looks for a better club among the vertices that the program favours, and reports
// whether the floor has risen.
func (w *worker) roundOff(ctx context.Context) bool {
	const half = 0.5 // no two above this are far
	if w.collect != nil {
		return false
	}
	floor := w.floor()
	club := repair.Club(ctx, w.Core.Problem, w.solver.Favoured(half), floor)
	w.Best.Try(w.Core.Originals(club))
	freeMatrices(w.Core)
	w.explore(ctx, w.solver.Favoured(half*w.rng.Float64()))
	return w.floor() > floor
}

// chooseContested chooses where to branch, and leaves the program for the children.
func (w *worker) chooseContested(f *frame) outcome {
	f.chosen = w.solver.Contested(f.chosen[:0], f.batch)
	if len(f.chosen) == 0 {
		if f.alive.Len() < f.N() { // only new balls can tell whether it is a club
			return shrunk
		}
		f.chooseWeakest()
	}
	f.program.CopyFrom(&w.solver.Program)
	return open
}
