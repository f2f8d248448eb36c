package native

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/engine"
	"github.com/kclub/kclub/internal/search/fractional"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/internal/search/reduce"
)

// A task is a node of the search that any worker can take up.
type task struct {
	alive, kept  []graph.Vertex // in the numbering of the core
	bound        int
	id           caseID
	exact        bool                // it must not be searched from a snapshot
	sets         *partners.FarSets   // if not nil, far sets by position in alive, which has the most central first
	program      *fractional.Program // likewise, if not nil
	wantsProgram bool                // it is to get one, though it is not large
	pacing       pacing
	saved        []engine.Node // if not nil, these nodes among alive are the task
}

// A pool hands out subproblems, and then nodes that busy workers give up. It
// knows a bound for all that is open, whoever has it.
type pool struct {
	engine.Task
	search
	cancel   context.CancelFunc
	margin   int          // 1 if clubs as good as the best are wanted too
	hungry   atomic.Int32 // workers that wait, less tasks that wait
	gate     gate
	branched atomic.Bool // until then, the bound of the root is still falling

	// Only the leader writes these.
	lastSize   int   // of the largest open node
	probeWhile width // narrow, unless the search has ended to give way to probes

	mu       sync.Mutex
	sleepers []context.CancelFunc // each wakes a worker that waits for a task
	splitter *reduce.Splitter
	log      *proofLog // of the splitter
	given    []task
	workers  []*worker
	busy     int
	stats    engine.Stats
	tooLarge engine.Abandoned // the most valuable one that was left open for its size
}

func newPool(task engine.Task, s search, splitter *reduce.Splitter, cancel context.CancelFunc) *pool {
	p := &pool{Task: task, search: s, splitter: splitter, cancel: cancel, log: s.proof.newLog(task.Core.Origin)}
	p.tooLarge.Value = p.nothing()
	if s.collect != nil {
		p.margin = 1
	}
	if p.log != nil {
		splitter.Journal = journal{p.log}
	}
	return p
}

// floor returns the value that a club must exceed.
func (p *pool) floor() int { return max(p.Best.Value()-p.margin, p.above) }

// nothing returns the bound on no open work.
func (p *pool) nothing() int { return p.Core.Problem.NoClub() }

func (p *pool) newWorker(thread int) *worker {
	tuned, rng := p.Core.Tuned, rand.New(rand.NewPCG(1, 1+uint64(thread)))
	w := &worker{pool: p, rng: rng, bound: p.nothing(), log: p.proof.newLog(p.Core.Origin)}
	w.surveyor.LargestTable, w.surveyor.Settles = tuned.LargestSurveyed, true
	w.solver.Rng, w.solver.Tuned = rng, &tuned.Program
	w.leads = thread == 0 && p.budget == 0 && !p.probing && p.collect == nil
	if p.Improver != nil && p.budget == 0 {
		w.improver = p.Improver.Thread(thread)
	}
	return w
}

func (p *pool) run(ctx context.Context, threads int, solve func(*worker, task)) {
	for thread := range max(threads, 1) {
		p.workers = append(p.workers, p.newWorker(thread))
	}
	if p.saving.From != nil {
		p.resume(p.saving.From)
	}
	defer p.keepSaving()()
	work := func(w *worker) {
		for t, ok := p.take(ctx, w); ok; t, ok = p.take(ctx, w) {
			p.gate.enter()
			w.log.enter(t.id)
			w.sinceTaken = 0
			solve(w, t)
			p.finish(ctx, w)
			p.gate.leave()
		}
		w.log.flush()
	}
	var others sync.WaitGroup
	for _, w := range p.workers[1:] {
		others.Go(func() { work(w) })
	}
	work(p.workers[0])
	others.Wait()
	p.publish(p.workers[0], p.workers[0].bound)
	p.log.flush()
}

// take waits for a task. It returns false when the search is over.
func (p *pool) take(ctx context.Context, w *worker) (t task, ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for ctx.Err() == nil {
		if last := len(p.given) - 1; last >= 0 {
			t, p.given, ok = p.given[last], p.given[:last], true
			p.hungry.Add(1)
		} else {
			t, ok = p.nextSubproblem(ctx)
		}
		if ok {
			p.busy, w.bound = p.busy+1, t.bound
			w.size.Store(int64(len(t.alive)))
			w.held, w.depth = &t, notBegun
			return t, true
		}
		if p.busy == 0 {
			break
		}
		p.hungry.Add(1)
		p.wait(ctx, w)
		p.hungry.Add(-1)
	}
	return task{}, false
}

// wait gives the lock up until a worker is woken. One node of a large core takes so long that
// the worker runs its local search meanwhile.
func (p *pool) wait(ctx context.Context, w *worker) {
	woken, wake := context.WithCancel(ctx)
	defer wake()
	p.sleepers = append(p.sleepers, wake)
	p.mu.Unlock()
	defer p.mu.Lock()
	if p.Core.Graph.N() > p.Core.Tuned.LargestMedium {
		const forever = math.MaxInt / 2
		w.improver.Run(woken, forever)
	}
	<-woken.Done()
}

// wake wakes up to count waiting workers. The caller holds the lock.
func (p *pool) wake(count int) {
	asleep := max(len(p.sleepers)-count, 0)
	for _, wake := range p.sleepers[asleep:] {
		wake()
	}
	p.sleepers = p.sleepers[:asleep]
}

func (p *pool) nextSubproblem(ctx context.Context) (task, bool) {
	for {
		sub, ok := p.splitter.Next(ctx, p.floor())
		if !ok {
			if p.splitter.Done() {
				p.log.close()
				p.log.flush()
				p.log = nil
			}
			return task{}, false
		}
		t := task{alive: sub.Vertices, kept: sub.Kept, bound: p.Core.Worth(sub.Vertices), id: sub.Case}
		p.log.flush()
		if sub.Centre == reduce.NoCentre {
			p.log = nil // the task goes on with the splitter's case
		}
		if len(t.alive) <= p.Core.Tuned.MostVertices {
			p.stats.Subproblems++
			return t, true
		}
		if t.bound > p.tooLarge.Value {
			p.tooLarge = engine.Abandoned{Size: len(t.alive), Value: t.bound}
		}
	}
}

// finish ends a worker's task. One that was cut short keeps its bound.
func (p *pool) finish(ctx context.Context, w *worker) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if ctx.Err() == nil {
		w.bound, w.held = p.nothing(), nil
		w.size.Store(0)
	}
	p.Best.Nodes.Add(w.nodes)
	p.stats.TerminalNodes += w.terminal
	w.nodes, w.terminal = 0, 0
	p.busy--
	if p.busy == 0 {
		p.wake(len(p.workers))
	}
}

// give passes a node to a waiting worker.
func (p *pool) give(t task) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.given = append(p.given, t)
	p.hungry.Add(-1)
	p.wake(1)
}

// publish records a bound on all that w has open.
func (p *pool) publish(w *worker, bound int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	w.bound = min(w.bound, bound)
	p.Best.Nodes.Add(w.nodes)
	w.nodes = 0
	bound = max(p.splitter.Left(), p.tooLarge.Value, p.above)
	for _, t := range p.given {
		bound = max(bound, t.bound)
	}
	for _, other := range p.workers {
		bound = max(bound, other.bound)
	}
	p.Best.Tighten(bound)
}

// found takes a club, in the numbering of the core.
func (p *pool) found(club []graph.Vertex) {
	originals := p.Core.Originals(club)
	if p.collect == nil {
		p.Best.Offer(originals)
		if p.Core.Problem.Value(club) > p.Best.Value() && p.Best.Err() == nil {
			p.keepOpen(club)
		}
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.collect(originals) {
		p.cancel()
	}
}
