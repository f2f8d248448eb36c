package native

import (
	"context"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/bitset"
)

// attend does what is due between nodes: it shares work, reports, and gives a
// share of the effort to finding a better club and a better bound.
func (w *worker) attend(ctx context.Context, depth int) {
	const (
		workPerReport = 1 << 24
		longestWait   = 1 << 35 // between local searches
	)
	tuned := w.Core.Tuned
	w.gate.yield()
	w.sinceTaken++
	worthSharing := w.sinceTaken >= tuned.NodesBeforeSharing || w.frames[depth].large
	if worthSharing && w.hungry.Load() > 0 {
		w.share(depth)
	}
	if w.work < w.due.report {
		return
	}
	w.due.report = w.work + min(workPerReport, max(w.work, tuned.FirstLocalWork))
	w.publish(w, w.openBound(depth))
	w.size.Store(int64(w.openSize(depth)))
	first := tuned.FirstLocalWork
	if w.coreIsSmall() && !w.Sharded { // a shard seldom holds the best club itself, so it cannot wait
		first = tuned.FirstSmallWork
	}
	if w.improver != nil && w.work >= max(w.due.local, first) {
		w.aside(func() { w.improver.Run(ctx, w.localBudget(min(w.work, longestWait))) })
		w.due.local = w.work + min(w.work, longestWait)
	}
	if w.leads && w.work >= max(w.due.probe, tuned.FirstProbeWork) {
		w.attendToBound(ctx)
		w.due.probe = 2 * w.work
	}
}

func (w *worker) coreIsSmall() bool { return w.Core.Graph.N() <= bitset.BlockSize }

// localBudget returns the work for the local search, given the search's own since
// the last time. A small search whose club is one vertex short of the optimum visits about
// 50% more nodes, so there the two share the thread evenly at first. Later it has seldom more to find.
// A probe on all threads has a wide gap before it, of which a better club closes as much as it does.
func (w *worker) localBudget(searched int) int {
	tuned := w.Core.Tuned
	switch {
	case w.coreIsSmall():
		return max(min(searched, tuned.EvenSmallWork), searched/(tuned.WorkPerLocal*len(w.workers)))
	case w.probing:
		return searched / tuned.WorkPerWideLocal
	}
	return searched / tuned.WorkPerLocal
}

// explore now and then shows the local search a node that was hard to close, as
// that is where a better club would be.
func (w *worker) explore(ctx context.Context, alive []graph.Vertex) {
	if w.improver == nil || w.work < w.due.explore {
		return
	}
	w.aside(func() {
		before := w.Best.Value()
		took := w.improver.Explore(ctx, w.Core.Originals(alive))
		if w.Best.Value() > before {
			w.workPerExplored = 0
		} else {
			w.workPerExplored = min(2*w.workPerExplored+1, w.Core.Tuned.MostWorkPerExplored)
		}
		w.due.explore = w.work + w.workPerExplored*took
	})
}

// aside does a chore that leaves the worker's frames alone, so a checkpoint need not wait for it.
func (w *worker) aside(chore func()) {
	w.gate.leave()
	defer w.gate.enter()
	chore()
}

// share gives the shallowest waiting node away.
func (w *worker) share(depth int) {
	f := w.shallowest(depth)
	if f == nil {
		return
	}
	node, words := f.waiting[f.first], len(f.alive)
	sets := bitset.Set(f.sets[2*f.first*words:])
	f.first++
	w.log.flush() // the taker's steps must come after ours
	alive, kept := sets[:words], sets[words:2*words]
	t := task{alive: f.Originals(nil, alive), kept: f.Originals(nil, kept), bound: node.bound, id: node.id, exact: f.exact}
	if f.large && f.sorted {
		f.bequeath(&t, alive)
		t.pacing = w.pacingAfterChildren(f)
	}
	w.give(t)
	w.sinceTaken = 0
}
