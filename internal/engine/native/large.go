package native

import (
	"context"
	"runtime"

	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/fractional"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/internal/search/reduce"
)

// A snapshot is what a large frame knows of distances: the balls in the whole
// frame. They cost some dozens of colourings, so the nodes of the frame share
// them. That is safe, as a pair that is far stays far when vertices go. A node that
// needs better ones gets a frame of its own.
type snapshot struct {
	near     bitset.Matrix
	taken    bool
	cost     int  // the work that it took
	takenAt  int  // the worker's work when it was done
	measured bool // the first node has found which vertices are free
	sorted   bool // the frame's vertices come from the most central to the least
}

// pacing is how a node that has branched before shares out its effort.
type pacing struct {
	batch      int  // how many vertices to branch on at once; 0 until the first time
	credit     int  // work to spend on the colouring before that
	dear       bool // the last children cost more than a snapshot each
	branchedAt int  // the worker's work at the last branching; 0 once its children are counted
}

// loadLarge readies a frame whose subgraph is that of t.
func (f *frame) loadLarge(t task, verticesPerFirstBranch int) {
	f.taken, f.measured = false, false
	f.resetColouring(f.N())
	f.pacing = t.pacing
	if f.batch == 0 {
		f.batch = 1 + f.N()/verticesPerFirstBranch
	}
	f.wantsProgram = t.wantsProgram
	f.program.Clear()
	if t.program != nil {
		f.program.CopyFrom(t.program)
	}
	f.sorted = t.sets != nil
	if f.sorted {
		f.inherited.CopyFrom(t.sets)
	}
}

// tightenLarge deletes from the current node what cannot be in a club above the
// floor, and bounds what is left.
func (w *worker) tightenLarge(ctx context.Context, f *frame) outcome {
	if f.Hopeless(f.alive, f.kept, w.floor()) {
		return closed
	}
	if ctx.Err() != nil || !w.takeSnapshot(ctx, f) {
		return stopped
	}
	f.farSets.CopyFrom(&f.inherited)
	w.confine(f)
	if f.program.Begun() {
		w.loadSolver(f)
	}
	if !f.measured && f.isLast() {
		w.measure(f)
		if !f.Hopeless(f.alive, f.kept, w.floor()) && f.free.Len() < f.N() && (!f.sorted || w.outdated(f)) {
			return shrunk
		}
	}
	switch {
	case f.Hopeless(f.alive, f.kept, w.floor()):
		return closed
	case f.free.Len() < f.N():
		return w.boundLarge(ctx, f)
	case len(w.Core.Problem.Rules()) > 0 || w.collect != nil && !f.Unit():
		return inexact
	}
	w.found(f.Originals(nil, f.alive))
	return closed
}

// takeSnapshot reports false if ctx ended before the frame had its balls.
func (w *worker) takeSnapshot(ctx context.Context, f *frame) bool {
	if f.taken {
		return true
	}
	before := w.surveyor.Work
	f.taken = w.surveyor.Survey(ctx, w.Core.Problem, &f.Subgraph, &f.near)
	f.cost = w.surveyor.Work - before + f.LoadWork()
	w.work += f.cost
	f.takenAt = w.work
	return f.taken
}

// freeMatrices lets the next steps have the memory of matrices that are no longer used, if the
// core is huge. The heap would else grow to twice what is needed. It holds few pointers, so this is quick.
func freeMatrices(core *reduce.Core) {
	if core.Graph.N() > core.Tuned.HugeFrame {
		runtime.GC()
	}
}

// confine deletes what is far from a kept vertex.
func (w *worker) confine(f *frame) {
	copy(f.scratch, f.alive)
	for v := range f.kept.All() {
		f.alive.And(f.alive, f.near.Row(v))
	}
	f.scratch.AndNot(f.scratch, f.alive)
	w.log.deleteSet(f, f.scratch)
}

// measure finds the free vertices, and deletes those whose balls are worth too little.
func (w *worker) measure(f *frame) {
	floor, count, worth := w.floor(), f.alive.Len(), f.Worth(f.alive)
	f.measured = true
	clear(f.scratch)
	for v := range f.alive.All() {
		switch far, farWorth := f.Far(f.near.Row(v), f.alive, count, worth); {
		case worth-farWorth <= floor:
			f.scratch.Add(v)
		case far == 0:
			f.free.Add(v)
		}
	}
	w.work += workPerWord * count * len(f.alive)
	f.alive.AndNot(f.alive, f.scratch)
	w.log.deleteSet(f, f.scratch)
}

// outdated reports whether the current node has lost so much of its frame that a
// new snapshot would repay its cost.
func (w *worker) outdated(f *frame) bool {
	count := f.alive.Len()
	lost := f.N() - count
	switch {
	case lost == 0:
		return false
	case lost > f.N()/w.Core.Tuned.VerticesPerLoss:
		return true
	case !w.isLarge(count) && !f.wantsProgram && !f.program.Begun():
		return true
	}
	return w.work-f.takenAt > w.Core.Tuned.WorkPerSnapshot*f.cost
}

// colourLarge improves the colouring that the node inherits, and filters by it, for
// as long as that promises to close the node. Only the frame's last node may branch.
func (w *worker) colourLarge(ctx context.Context, f *frame) outcome {
	tuned := w.Core.Tuned
	last := f.isLast()
	paidUntil := w.work
	if last {
		paidUntil += w.takeCredit(f)
	}
	began := w.work
	colours := w.recolour(f)
	for {
		floor, count, before := w.floor(), f.alive.Len(), colours
		for pass := 0; pass < tuned.PassesPerFilter && colours > floor; pass++ {
			colours = w.recolour(f)
		}
		f.bound = min(f.bound, colours)
		switch {
		case colours <= floor:
			w.log.farSets(f, &f.farSets)
			return closed
		case ctx.Err() != nil:
			return stopped
		case colours == f.Worth(f.alive) && (count < f.N() || !f.measured): // only new balls can tell whether it is a club
			return shrunk
		}

		doomed := w.filterLarge(f, &f.farSets, colours, colours-floor, nil)
		deleted := doomed.Len()
		if deleted > 0 {
			w.log.farSets(f, &f.farSets)
			w.log.deleteSet(f, doomed)
		}
		promising := tuned.RoundsToClose*(before-colours) >= colours-floor || tuned.AlivePerDeleted*deleted >= count
		// With weights, a program gets further than the passes do in the same time.
		programIsDue := last && !f.Unit() && w.programsServe() && w.isNarrow(f)
		goOn := (promising || w.work < paidUntil) && !programIsDue
		switch {
		case f.Hopeless(f.alive, f.kept, floor):
			return closed
		case !last && (!promising || w.work-began > f.costOfNode()):
			return shrunk
		case last && w.outdated(f) && (deleted > 0 || !goOn):
			f.credit = max(0, paidUntil-w.work)
			return shrunk
		case !goOn:
			f.inherited.CopyFrom(&f.farSets)
			f.chooseWeakest()
			return open
		}
	}
}

// costOfNode returns about what a snapshot of the current node alone would cost.
func (f *frame) costOfNode() int {
	count := f.alive.Len()
	return f.cost / f.N() * count * count / f.N()
}

// pacingAfterChildren returns that of a node which has branched. Dear children earn it credit,
// and make its next batch smaller.
func (w *worker) pacingAfterChildren(f *frame) pacing {
	tuned, spent := w.Core.Tuned, w.work-f.branchedAt
	next := pacing{batch: max(1, f.batch/2), credit: spent / tuned.ChildWorkPerCredit, dear: spent > f.batch*f.cost}
	snapshots := tuned.SnapshotsPerBranching
	if f.program.Begun() {
		snapshots = tuned.SnapshotsPerProgram
	}
	if spent < snapshots*f.cost {
		next.batch = min(2*f.batch, 1+f.N()/tuned.LeastVerticesPerBranch)
	}
	return next
}

// takeCredit returns the work that the last node of a frame may spend on its bound, whatever
// that brings.
func (w *worker) takeCredit(f *frame) (credit int) {
	if f.branchedAt > 0 {
		f.pacing = w.pacingAfterChildren(f)
	}
	credit, f.credit = f.credit, 0
	return credit
}

// sortedTask returns the current node of a large frame, with its vertices from the most
// central to the least, its far sets and its program. It is valid until the next call.
func (w *worker) sortedTask(f *frame) task {
	alive, count := f.alive, f.alive.Len()
	tally := f.tally[:count+1]
	clear(tally)
	for v := range alive.All() {
		far := int32(count - f.near.Row(v).Common(alive))
		f.farCount[v] = far
		tally[far]++
	}
	w.work += workPerWord * count * len(alive)
	total := int32(0)
	for far, vertices := range tally {
		tally[far] = total
		total += vertices
	}
	position := f.position
	f.aliveList = append(f.aliveList[:0], f.Vertices[:count]...)
	for v := range alive.All() {
		position[v] = tally[f.farCount[v]]
		tally[f.farCount[v]]++
		f.aliveList[position[v]] = f.Vertices[v]
	}

	f.handed.Renumber(&f.farSets, alive, position)
	f.keptList = f.Originals(f.keptList[:0], f.kept)
	t := task{alive: f.aliveList, kept: f.keptList, bound: f.bound, sets: &f.handed}
	if f.program.Begun() {
		t.program = &f.handedProgram
		t.program.Renumber(&w.solver.Program, alive, position)
	}
	if f.isLast() {
		t.pacing, t.wantsProgram = f.pacing, f.wantsProgram && t.program == nil
	}
	return t
}

// bequeath gives the task of a waiting node the far sets and the program that it inherits.
func (f *frame) bequeath(t *task, alive bitset.Set) {
	position, count := f.position, int32(0)
	for v := range alive.All() {
		position[v] = count
		count++
	}
	t.sets = new(partners.FarSets)
	t.sets.Renumber(&f.inherited, alive, position)
	if f.program.Begun() {
		t.program = new(fractional.Program)
		t.program.Renumber(&f.program, alive, position)
	}
}

// forkChosen leaves a child waiting for each of the chosen vertices.
func (w *worker) forkChosen(f *frame) {
	f.branchedAt = w.work
	for _, v := range f.chosen {
		if f.alive.Has(int(v)) {
			alive := w.fork(f, int(v))
			alive.And(alive, f.near.Row(int(v)))
			w.deleteDominated(f, int(v))
		}
	}
}

// deleteDominated follows the branch on v, in the child that deletes it. If all
// neighbours of u are v or beside v, then a club with u and another vertex can take
// v in, and that better club is in the other child. So u is deleted too.
func (w *worker) deleteDominated(f *frame, v int) {
	if w.Core.K < 2 || len(w.Core.Problem.Rules()) > 0 || f.Weights[v] == 0 {
		return
	}
	around, seen := f.scratch, f.uncoloured
	clear(around)
	clear(seen)
	for _, u := range f.Neighbourhood(v) {
		around.Add(int(u))
	}
	dominated := func(u int32) bool {
		for _, x := range f.Neighbourhood(int(u)) {
			if x != u && f.alive.Has(int(x)) && !around.Has(int(x)) {
				return false
			}
		}
		return true
	}
	f.dominated = f.dominated[:0]
	for between := range around.All() {
		if between != v && !f.alive.Has(between) {
			continue
		}
		for _, u := range f.Neighbourhood(between) {
			if f.alive.Has(int(u)) && !seen.Has(int(u)) && f.Weights[u] <= w.floor() && dominated(u) {
				f.dominated = append(f.dominated, u)
			}
			seen.Add(int(u))
		}
	}
	w.log.dominated(f, v, f.dominated)
	for _, u := range f.dominated {
		f.alive.Remove(int(u))
	}
}
