package native

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/connector"
	"github.com/kclub/kclub/internal/search/fractional"
	"github.com/kclub/kclub/internal/search/localsearch"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/problem"
)

// A worker runs the tuned search, depth first. A node is a set of alive vertices
// and a set of kept ones, and stands for the clubs between the two. It branches
// on a vertex with many far partners: one child keeps it, which deletes those,
// and the other deletes it.
type worker struct {
	*pool
	log    *proofLog
	frames []*frame        // each is a renumbered node of the one before
	small  *connector.Node // for the last frame
	bound  int             // on all that it has open; guarded by the pool's lock
	size   atomic.Int64    // of the largest node that it has open, as of its last report

	surveyor   partners.Surveyor
	solver     fractional.Solver // has the program of the current node, if that has one
	rng        *rand.Rand
	beganSmall bool // its task fitted a small node

	held  *task // until it is finished
	depth int   // of the frame that has its current node

	nodes, terminal int64 // not yet reported
	sinceTaken      int   // nodes

	leads           bool                // it runs the probes
	improver        *localsearch.Search // nil if it runs no local search
	work            int                 // so far, in the units of [ballmatrix.Balls]
	workPerExplored int                 // how much the search works for each unit that it last gave to exploring
	due             struct{ report, local, explore, probe int }
}

// A frame is a subproblem renumbered to make its bitsets short. It is small, medium
// or large, and each kind has its own way to tighten a node.
type frame struct {
	partners.Table
	alive, kept bitset.Set
	bound       int
	loadedAt    int        // the worker's work then
	chosen      []int32    // the vertices to branch on, in order
	scratch     bitset.Set // for one step

	small *connector.Node // takes over from the table and the colouring where it fits

	colouring partners.Colouring
	priced    *pricing // nil unless a part of a club may be better than the whole
	exact     bool     // it is medium whatever its size

	large bool // it is searched from a snapshot
	snapshot
	pacing
	recolouring
	relaxation

	// The nodes that wait, deepest last. Those before first were given away.
	waiting []waitingNode
	sets    []uint64 // alive, then kept, of each
	first   int

	aliveList, keptList []graph.Vertex // for the next frame
}

type waitingNode struct {
	bound int
	id    caseID
}

// An outcome is what became of a node.
type outcome int

const (
	closed  outcome = iota
	open            // branch on it
	shrunk          // renumber it
	inexact         // only a frame with exact partners can go on
	stopped         // the context has ended
)

// solve searches the tree below t, in the frame at the given depth.
func (w *worker) solve(ctx context.Context, t task, depth int) {
	if depth == len(w.frames) {
		w.frames = append(w.frames, &frame{})
	}
	f := w.frames[depth]
	w.load(f, t)
	if depth == 0 {
		w.beganSmall = f.small != nil
	}
	for {
		w.depth = depth
		w.nodes++
		if w.budget > 0 && w.work > w.budget {
			w.cancel()
		}
		switch w.tighten(ctx, f) {
		case stopped:
			w.publish(w, w.openBound(depth))
			return
		case open:
			if w.outgrown(f) {
				t := w.current(f)
				t.wantsProgram = true
				w.load(f, t)
				continue
			}
			w.branch(f)
			w.attend(ctx, depth)
			continue
		case inexact:
			t := w.current(f)
			t.exact = true
			w.load(f, t)
			continue
		case shrunk:
			if f.large && f.isLast() {
				w.load(f, w.current(f))
				w.attend(ctx, depth)
				continue
			}
			w.descend(ctx, f, depth)
			if ctx.Err() != nil {
				return
			}
		case closed:
			w.log.close()
			w.terminal++
		}
		if f.isLast() {
			return
		}
		w.log.enter(f.pop())
		if f.large { // its children are slow, and an idle thread must not wait for them all
			w.attend(ctx, depth)
		}
	}
}

// descend searches the current node of f in the next frame. A worker has only one huge
// matrix, which a frame lends to its child and fills again afterwards.
func (w *worker) descend(ctx context.Context, f *frame, depth int) {
	t := w.current(f)
	w.explore(ctx, t.alive)
	if !f.large || len(t.alive) <= w.Core.Tuned.HugeFrame {
		w.solve(ctx, t, depth+1)
		return
	}
	if depth+1 == len(w.frames) {
		w.frames = append(w.frames, &frame{})
	}
	child := w.frames[depth+1]
	f.near, child.near, f.taken = child.near, f.near, false
	w.solve(ctx, t, depth+1)
	f.near, child.near = child.near, f.near
}

// current returns the current node of f as a task, which is valid until the next call.
func (w *worker) current(f *frame) task {
	if f.large {
		return w.sortedTask(f)
	}
	f.aliveList = f.Originals(f.aliveList[:0], f.alive)
	f.keptList = f.Originals(f.keptList[:0], f.kept)
	return task{alive: f.aliveList, kept: f.keptList, bound: f.bound, exact: f.exact}
}

// tighten deletes from the current node what cannot be in a club above the floor,
// and bounds what is left, in the quickest way that the frame allows.
func (w *worker) tighten(ctx context.Context, f *frame) outcome {
	switch {
	case f.small != nil:
		return w.tightenSmall(ctx, f)
	case f.large:
		return w.tightenLarge(ctx, f)
	}
	return w.tightenMedium(ctx, f)
}

// isLarge reports whether a node of n vertices is best searched from a snapshot.
func (w *worker) isLarge(n int) bool {
	tuned := w.Core.Tuned
	return n > tuned.LargestMedium || min(w.Core.K, n-1) > tuned.LongestMedium
}

// isSmall reports whether a node of n vertices that is not large gets a small frame.
func (w *worker) isSmall(n int) bool {
	return connector.Fits(n, min(w.Core.K, n-1)) && partners.MoreIsBetter(w.Core.Problem) && w.connectorsServe()
}

// connectorsServe reports whether the problem gains by small frames. They know only the paths
// of the graph itself, which say little under a rule that has paths of its own. And a proof
// has no step for what a rule adds to them.
func (w *worker) connectorsServe() bool {
	rules := w.Core.Problem.Rules()
	ownPaths := func(r problem.Rule) bool {
		return r.Spans && r.Feature()&(problem.OtherRules|problem.OtherDistances) != 0
	}
	return len(rules) == 0 || w.log == nil && !slices.ContainsFunc(rules, ownPaths)
}

// isLast reports whether no node waits in the frame.
func (f *frame) isLast() bool { return len(f.waiting) == f.first }

// load makes t the current node of f, and all of it.
func (w *worker) load(f *frame, t task) {
	p, n := w.Core.Problem, len(t.alive)
	k := min(w.Core.K, n-1)
	moreIsBetter := partners.MoreIsBetter(p)
	f.Weigh(p.Weight, t.alive)
	f.small, f.exact = nil, t.exact
	relaxed := t.wantsProgram || t.program != nil && n > w.Core.Tuned.SmallestProgram
	f.large, f.loadedAt = moreIsBetter && !t.exact && (relaxed || w.isLarge(n)), w.work
	switch {
	case f.large:
		f.Subgraph.Load(p.Graph(), t.alive)
		f.loadLarge(t, w.Core.Tuned.VerticesPerFirstBranch)
	case w.isSmall(n):
		f.LoadRules(p, t.alive)
		if w.small == nil {
			w.small = new(connector.Node)
		}
		f.small = w.small
		f.small.Load(f.Weights, k, f.Adjacent)
		f.small.Demand(p.Paths(false), p.Paths(true) == 0)
	default:
		f.Load(p, t.alive)
	}
	if !moreIsBetter {
		f.priced = cmp.Or(f.priced, new(pricing))
		f.priced.load(p, f)
	}
	f.alive.Reset(n)
	f.kept.Reset(n)
	f.scratch.Reset(n)
	f.alive.Fill(n)
	f.Mark(f.kept, t.kept)
	f.bound, f.waiting, f.sets, f.first = t.bound, f.waiting[:0], f.sets[:0], 0
	if t.saved != nil {
		f.restore(t.saved)
	}
}

// branch makes a child that keeps each branch vertex in turn, and one that deletes
// them all. It goes on with one of them, and leaves the others waiting.
//
// Deleting first reaches large clubs soonest, so it serves a search that is small
// from its root. Keeping first makes a large one small, and local search finds
// its clubs.
func (w *worker) branch(f *frame) {
	keepFirst, at := !w.beganSmall, len(f.sets)
	if !w.branched.Load() { // a store in every node would make the threads fight over it
		w.branched.Store(true)
	}
	f.Remember()
	if keepFirst {
		f.push(w.log.current())
	}
	switch {
	case f.small != nil:
		v := int(f.chosen[0])
		alive := w.fork(f, v)
		alive.SetBlock(alive.Block().Minus(f.small.Conflicts(v)))
	case f.large:
		w.forkChosen(f)
	default:
		for _, v := range f.chosen {
			alive := w.fork(f, int(v))
			alive.And(alive, f.Near(int(v)))
		}
	}
	if keepFirst {
		copy(f.sets[at:], f.alive)
		w.log.enter(f.pop())
	}
}

// fork leaves a child waiting that keeps v, and deletes v from the current node.
// It returns the child's alive set.
func (w *worker) fork(f *frame, v int) bitset.Set {
	alive, kept := f.push(w.log.fork(f.Vertices[v]))
	kept.Add(v)
	f.alive.Remove(v)
	return alive
}

// push leaves a copy of the current node waiting, and returns its sets.
func (f *frame) push(id caseID) (alive, kept bitset.Set) {
	at, words := len(f.sets), len(f.alive)
	f.sets = append(append(f.sets, f.alive...), f.kept...)
	f.waiting = append(f.waiting, waitingNode{f.bound, id})
	return f.sets[at : at+words], f.sets[at+words:]
}

// pop makes the deepest waiting node the current one.
func (f *frame) pop() caseID {
	last, words := len(f.waiting)-1, len(f.alive)
	node := f.waiting[last]
	copy(f.alive, f.sets[2*last*words:])
	copy(f.kept, f.sets[(2*last+1)*words:])
	f.bound, f.waiting, f.sets = node.bound, f.waiting[:last], f.sets[:2*last*words]
	return node.id
}

// shallowest returns the first frame that has a waiting node, or nil.
func (w *worker) shallowest(depth int) *frame {
	for _, f := range w.frames[:depth+1] {
		if f.first < len(f.waiting) {
			return f
		}
	}
	return nil
}

// openBound returns the bound of the shallowest open node, which is the largest.
func (w *worker) openBound(depth int) int {
	if f := w.shallowest(depth); f != nil {
		return f.waiting[f.first].bound
	}
	return w.frames[depth].bound
}

// openSize returns the number of vertices in that node.
func (w *worker) openSize(depth int) int {
	if f := w.shallowest(depth); f != nil {
		return bitset.Set(f.sets[2*f.first*len(f.alive):][:len(f.alive)]).Len()
	}
	return w.frames[depth].alive.Len()
}
