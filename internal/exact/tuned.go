package exact

import (
	"context"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/bitset"
	"github.com/kclub/kclub/internal/dense"
	"github.com/kclub/kclub/internal/local"
)

// A worker runs the tuned search, depth first. A node is a set of alive vertices
// and a set of kept ones, and stands for the clubs between the two. It branches
// on a vertex with many far partners: first kept, which deletes those, then
// deleted.
type worker struct {
	*pool
	log    *proofLog
	frames []*frame // each is a relabelled node of the one before
	bound  int      // on all that it has open; guarded by the pool's lock

	nodes, terminal int64 // not yet reported
	sinceTaken      int   // nodes

	local           *local.Search
	work, nextLocal int
	nextReport      int
}

// A frame is a subproblem relabelled to make its bitsets short.
type frame struct {
	dense.Balls
	alive, kept bitset.Set
	bound       int
	size        []int32 // of each alive vertex's ball
	colouring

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
	shrunk          // relabel it
	stopped         // the context has ended
)

// solve searches the tree below t, in the frame at the given depth.
func (w *worker) solve(ctx context.Context, t task, depth int) {
	if depth == len(w.frames) {
		w.frames = append(w.frames, &frame{})
	}
	f := w.frames[depth]
	f.load(w.core.Graph, w.core.K, t)
	for {
		switch w.tighten(ctx, f) {
		case stopped:
			w.publish(w, w.openBound(depth))
			return
		case open:
			w.branch(f, f.branchVertex())
			w.attend(ctx, depth)
			continue
		case shrunk:
			f.aliveList, f.keptList = f.Originals(f.aliveList[:0], f.alive), f.Originals(f.keptList[:0], f.kept)
			if w.solve(ctx, task{alive: f.aliveList, kept: f.keptList, bound: f.bound}, depth+1); ctx.Err() != nil {
				return
			}
		case closed:
			w.log.close()
			w.terminal++
		}
		if len(f.waiting) == f.first {
			return
		}
		w.log.enter(f.pop())
	}
}

func (f *frame) load(g *graph.Graph, k int, t task) {
	n := len(t.alive)
	f.Load(g, k, t.alive)
	f.alive.Reset(n)
	f.kept.Reset(n)
	f.alive.Fill(n)
	f.Mark(f.kept, t.kept)
	f.size = append(f.size[:0], make([]int32, n)...)
	f.reset(n)
	f.bound, f.waiting, f.sets, f.first = t.bound, f.waiting[:0], f.sets[:0], 0
}

// branch leaves the node without v waiting, and goes on with v kept.
func (w *worker) branch(f *frame, v int) {
	f.alive.Remove(v)
	f.sets = append(append(f.sets, f.alive...), f.kept...)
	f.waiting = append(f.waiting, waitingNode{f.bound, w.log.current()})
	w.log.enter(w.log.fork(f.Vertices[v]))
	f.alive.Add(v)
	f.kept.Add(v)
	f.alive.And(f.alive, f.Near(v))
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

// openBound returns the bound of the shallowest open node, which is the largest.
func (w *worker) openBound(depth int) int {
	for _, f := range w.frames[:depth+1] {
		if f.first < len(f.waiting) {
			return f.waiting[f.first].bound
		}
	}
	return w.frames[depth].bound
}

// attend does what is due between nodes: it shares work, reports, and lets the
// local search go on, for an eighth of the effort at first and less later.
func (w *worker) attend(ctx context.Context, depth int) {
	const (
		nodesBeforeSharing = 16 // a new task costs a few nodes to set up
		workPerReport      = 1 << 24
		firstLocalWork     = 1 << 21
	)
	if w.sinceTaken++; w.sinceTaken >= nodesBeforeSharing && w.hungry.Load() > 0 {
		w.share(depth)
	}
	if w.work < w.nextReport {
		return
	}
	w.nextReport = w.work + min(workPerReport, max(w.work, firstLocalWork))
	w.publish(w, w.openBound(depth))
	if w.work >= max(w.nextLocal, firstLocalWork) {
		w.local.Run(ctx, min(w.work/4, 1<<31))
		w.nextLocal = w.work + min(w.work, 1<<35)
	}
}

// share gives the shallowest waiting node away.
func (w *worker) share(depth int) {
	for _, f := range w.frames[:depth+1] {
		if f.first == len(f.waiting) {
			continue
		}
		node, words := f.waiting[f.first], len(f.alive)
		sets := bitset.Set(f.sets[2*f.first*words:])
		f.first++
		w.log.flush() // the taker's steps must come after ours
		w.give(task{f.Originals(nil, sets[:words]), f.Originals(nil, sets[words:2*words]), node.bound, node.id})
		w.sinceTaken = 0
		return
	}
}
