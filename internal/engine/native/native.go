// Package native proves best clubs by branch-and-bound, with no solver. It
// knows nothing of models, so it can be their second opinion.
package native

import (
	"context"
	"fmt"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/engine"
	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/reduce"
	"github.com/kclub/kclub/internal/search/tuning"
	"github.com/kclub/kclub/problem"
)

// A Method is a kind of search.
type Method string

// The searches.
const (
	Tuned        Method = "tuned"
	Paper        Method = "paper"
	PaperNoBound Method = "paper-nobound"
)

// New returns the engine for a method. That of [Tuned] is also an
// [engine.Lister], an [engine.Prover] and an [engine.Resumer].
func New(method Method) engine.Engine {
	if method == Tuned {
		return tunedEngine{}
	}
	return paperEngine{method}
}

type tunedEngine struct {
	proof *proof // nil unless one is being written
}

// Takes takes every problem, since a rule's definition is all that the search needs.
func (tunedEngine) Takes(*problem.Problem) error { return nil }

func (tunedEngine) Improves() bool { return true }

// Solve begins the search again whenever it has given way to probes. Those write no steps, so
// a search with a proof does not.
func (e tunedEngine) Solve(ctx context.Context, task engine.Task) (engine.Stats, error) {
	s := search{method: Tuned, proof: e.proof, above: task.Core.Problem.NoClub(), givesWay: e.proof == nil}
	for {
		p := s.run(ctx, task)
		if p.probeWhile == narrow {
			return p.outcome()
		}
		s.givesWay = probeFully(ctx, task, p.probeWhile)
	}
}

func (tunedEngine) List(ctx context.Context, task engine.Task, collect func([]graph.Vertex) bool) error {
	_, err := search{method: Tuned, collect: collect, above: task.Core.Problem.NoClub()}.run(ctx, task).outcome()
	return err
}

// Any returns the first club that a search of the task meets, unchecked, or nil.
func Any(ctx context.Context, task engine.Task) (first []graph.Vertex) {
	take := func(club []graph.Vertex) bool {
		if first == nil {
			first = club
		}
		return false
	}
	search{method: Tuned, collect: take, above: task.Core.Problem.NoClub()}.run(ctx, task)
	return first
}

// Bound searches a task for about the given work on one thread, for the sake of its bound.
func Bound(ctx context.Context, task engine.Task, work int) {
	task.Threads = 1
	search{method: Tuned, above: task.Core.Problem.NoClub(), budget: work}.run(ctx, task)
}

// A paperEngine uses one thread.
type paperEngine struct{ method Method }

func (e paperEngine) Takes(p *problem.Problem) error {
	return p.Variant().ServedBy("the "+string(e.method)+" search", problem.Plain)
}

func (paperEngine) Improves() bool { return false }

func (e paperEngine) Solve(ctx context.Context, task engine.Task) (engine.Stats, error) {
	return search{method: e.method}.run(ctx, task).outcome()
}

// A search is one pass over the subproblems of a core.
type search struct {
	method  Method
	proof   *proof // if not nil, gets every step
	saving  engine.Saving
	collect func([]graph.Vertex) bool // if not nil, gets every club as good as the best

	above    int  // only clubs worth more than this are wanted
	budget   int  // if not 0, the work after which to give up
	probing  bool // it is a probe, and so runs none itself
	givesWay bool // it may end early, if probes are worth more for now
}

// takesAll says whether all that is left should be one subproblem. It should where
// that is hardly larger than the next ball, or short enough for the quickest loops.
func takesAll(tuned *tuning.Table) func(left, ball int) bool {
	return func(left, ball int) bool {
		return left <= min(max(bitset.BlockSize, tuned.LeftPerBall*ball), tuned.MostVertices)
	}
}

// run returns the pool once it has finished.
func (s search) run(ctx context.Context, job engine.Task) *pool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	whole := takesAll(job.Core.Tuned)
	if job.NoSplit {
		whole = nil
	}
	p := newPool(job, s, s.split(ctx, job, whole), cancel)
	if s.method == Tuned {
		p.run(ctx, job.Threads, func(w *worker, t task) { w.solve(ctx, t, 0) })
	} else {
		paper := &paperSearch{bounded: s.method == Paper}
		p.run(ctx, 1, func(w *worker, t task) { paper.solve(ctx, w, t) })
	}
	return p
}

// split starts the subproblems, or goes on with those of a checkpoint.
func (s search) split(ctx context.Context, job engine.Task, whole func(left, ball int) bool) *reduce.Splitter {
	if from := s.saving.From; from != nil {
		later, _ := job.Core.Locate(from.Later)
		return job.Core.SplitFrom(later, whole)
	}
	if job.Sharded && s.method == Tuned {
		s.scout(ctx, job)
		if job.Best.Proved() && s.proof == nil {
			return job.Core.SplitFrom(nil, whole)
		}
	}
	return job.Core.Split(ctx, job.Best.Club(), whole)
}

// scout gives a shard a good club to prune by, from a short search of the whole
// problem: the best clubs are mostly in other shards.
func (s search) scout(ctx context.Context, job engine.Task) {
	const work = 1 << 29 // about half a second
	whole := engine.Task{Core: job.Core.Unsharded(), Best: job.Best, Threads: job.Threads, NoSplit: job.NoSplit}
	search{method: Tuned, above: s.above, budget: work}.run(ctx, whole)
}

func (p *pool) outcome() (engine.Stats, error) {
	if size := p.tooLarge.Size; size > 0 {
		return p.stats, fmt.Errorf("a subproblem is %w for the native search: it has %d vertices (limit %d)",
			engine.ErrTooLarge, size, p.Core.Tuned.MostVertices)
	}
	return p.stats, nil
}
