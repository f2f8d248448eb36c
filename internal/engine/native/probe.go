package native

import (
	"cmp"
	"context"
	"math"

	"github.com/kclub/kclub/internal/engine"
	"github.com/kclub/kclub/internal/search/reduce"
)

// A depth-first search leaves the bound at that of its root until it is nearly done. A probe
// is a search for clubs well above the best one, which is far quicker. If it finds none, it has
// lowered the bound.

// A width says how far the bound of a large search is above its best club.
type width int

const (
	narrow width = iota
	wide         // the search is unlikely to close it soon, unless it is getting through its vertices quickly
	vast         // even then, the bound is what a stopped run would have to show
)

func widthOf(job engine.Task) width {
	tuned, value := job.Core.Tuned, float64(max(job.Best.Value(), 1))
	gap, members := float64(job.Best.Bound())/value-1, float64(max(len(job.Best.Club()), 1))
	switch {
	case job.Core.Graph.N() <= tuned.SmallestProbed || job.Best.Proved():
		return narrow
	case 100*gap > float64(tuned.VastGapPercent):
		return vast
	case 100*gap > float64(tuned.WideGapPercent) || gap*members > float64(tuned.WideGapMembers):
		return wide
	}
	return narrow
}

// attendToBound runs probes beside the search. If they are worth more than the search is for
// now, it ends that instead, and says at what width it is worth going on.
func (w *worker) attendToBound(ctx context.Context) {
	tuned, gap := w.Core.Tuned, widthOf(w.Task)
	if w.givesWay && gap > narrow {
		switch stalls := w.stalls(); {
		case stalls && w.branched.Load():
			w.probeWhile = wide
		case gap == vast:
			w.probeWhile = vast
		}
	}
	budget := w.work / tuned.WorkPerProbe
	switch {
	case w.probeWhile > narrow:
		w.cancel()
		return
	case gap > narrow:
		budget = w.work / tuned.WorkPerWideProbe
	case w.Core.Graph.N() > tuned.HugeFrame: // a second set of balls is not worth its memory
		return
	}
	w.aside(func() { w.probe(ctx, budget) })
}

// stalls reports whether the largest open node has lost only a small part of its spare vertices
// since the last call.
func (w *worker) stalls() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	later, _ := w.splitter.Open()
	size := len(later)
	for _, t := range w.given {
		size = max(size, len(t.alive))
	}
	for _, other := range w.workers {
		size = max(size, int(other.size.Load()))
	}
	lost := cmp.Or(w.lastSize, w.Core.Graph.N()) - size
	w.lastSize = size
	return lost*w.Core.Tuned.SparePerLost < size-len(w.Best.Club())
}

// probe runs probes at lower and lower levels on one thread, until the budget is spent.
func (w *worker) probe(ctx context.Context, budget int) {
	for budget > 0 && ctx.Err() == nil {
		alone := engine.Task{Core: w.Core, Best: w.Best, NoSplit: w.NoSplit}
		above, allowed := probeLevel(alone, 1/float64(w.Core.Tuned.ProbesPerGap)), budget
		if above <= w.Best.Value() {
			return
		}
		alone.Core = probeCore(ctx, alone, above)
		budget -= alone.Core.Swept - w.Core.Swept
		budget -= search{method: Tuned, above: above, probing: true, budget: allowed}.run(ctx, alone).totalWork()
		if w.Best.Bound() > above {
			return
		}
	}
}

// probeFully runs whole probes on all threads, for as long as the gap has at least that width.
// It reports false if one has left something open.
func probeFully(ctx context.Context, job engine.Task, least width) bool {
	const (
		aimedGrowth = 2.5 // of the work from one probe to the next; it grows exponentially with the step
		leastGrowth = 1.5 // a smaller one says little about the next step
		longestStep = 0.5
	)
	step, last := 1/float64(job.Core.Tuned.ProbesPerGap), 0
	for widthOf(job) >= least {
		freeMatrices(job.Core)
		above, probe := probeLevel(job, step), job
		probe.Core = probeCore(ctx, job, above)
		work := search{method: Tuned, above: above, probing: true}.run(ctx, probe).totalWork()
		if job.Best.Bound() > max(above, job.Best.Value()) {
			return false
		}
		if last > 0 {
			growth := max(float64(work)/float64(last), leastGrowth)
			step = min(step*math.Log(aimedGrowth)/math.Log(growth), longestStep)
		}
		last = work
	}
	return true
}

// probeLevel returns a value that lies the given part of the gap below the bound.
func probeLevel(job engine.Task, part float64) int {
	const farAbove = 4 // times the club: so poor a bound goes to the geometric mean at once
	bound, value := job.Best.Bound(), job.Best.Value()
	above := bound - max(1, int(part*float64(bound-value)))
	if bound/farAbove > max(value, 0) {
		above = min(above, int(math.Sqrt(float64(bound)*float64(max(value, 1)))))
	}
	return above
}

// probeCore returns the core for a probe. A huge one is reduced further, as it may then fit one frame.
func probeCore(ctx context.Context, job engine.Task, above int) *reduce.Core {
	if job.Core.Graph.N() <= job.Core.Tuned.MostVertices {
		return job.Core
	}
	core := job.Core.Copy()
	core.Threads = max(job.Threads, 1)
	core.Peel(ctx, above, nil)
	core.Thin(ctx, above)
	return core
}

// totalWork returns that of a pool that has finished.
func (p *pool) totalWork() int {
	work := p.splitter.Work
	for _, w := range p.workers {
		work += w.work
	}
	return work
}
