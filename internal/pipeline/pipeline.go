// Package pipeline takes a problem from a start club, through the reduction and
// an engine, to a checked club and a bound.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/engine"
	"github.com/kclub/kclub/internal/proof"
	"github.com/kclub/kclub/internal/search/incumbent"
	"github.com/kclub/kclub/internal/search/reduce"
	"github.com/kclub/kclub/internal/search/start"
	"github.com/kclub/kclub/internal/search/tuning"
	"github.com/kclub/kclub/problem"
)

// A Plan says how to solve.
type Plan struct {
	Engine     engine.Engine // nil for Prepare alone
	Start      start.Method
	Settings   start.Settings
	Known      []graph.Vertex // a club to begin with; may be nil
	NoReduce   bool
	Threads    int
	Shard      reduce.Shard
	Proof      io.Writer     // if not nil, the engine must be an engine.Prover
	Checkpoint Checkpoint    // if named, the engine must be an engine.Resumer
	Watch      *Watch        // may be nil
	Tuned      *tuning.Table // nil for the usual one

	part *part // nil unless the problem is one window of several
}

// Known is the Start.Method where no heuristic has beaten Plan.Known.
const Known start.Method = "start-club"

// A Start is the club with which an engine began.
type Start struct {
	Method start.Method
	Club   []graph.Vertex
}

// An Outcome is a checked club, and what has been shown.
type Outcome struct {
	Club  []graph.Vertex // ascending; nil if none was found
	Value int
	// Bound is for the plan's shard, and WholeBound for the whole problem.
	Bound, WholeBound int
	// Proved says that Bound is Value, and that a proof is written if one was asked for.
	Proved       bool
	ProofWritten bool
	Resumed      bool // from the frontier of a checkpoint

	Start     Start
	Reduction []reduce.Step
	Nodes     int64
	engine.Stats
}

// ErrCheckFailed is wrapped by the error that says that a set or a claim is wrong.
var ErrCheckFailed = engine.ErrCheckFailed

// Run solves p. The end of ctx is no error. An error that arises once the search
// has begun comes with the outcome so far.
func Run(ctx context.Context, p *problem.Problem, plan Plan) (*Outcome, error) {
	if p.Windows() != nil {
		return runWindows(ctx, p, plan)
	}
	if err := plan.Engine.Takes(p); err != nil {
		return nil, err
	}
	var proving engine.Proving
	if plan.Proof != nil {
		prover, able := plan.Engine.(engine.Prover)
		if !able {
			return nil, errors.New("this engine writes no proof")
		}
		if err := proof.Takes(p); err != nil {
			return nil, err
		}
		var err error
		if proving, ctx, err = prover.Prove(ctx); err != nil {
			return nil, err
		}
		defer proving.Discard()
		plan.Engine = proving
	}

	if plan.Checkpoint.Name != "" {
		saving, err := newSaver(ctx, p, plan)
		if err != nil {
			return nil, err
		}
		plan.Engine = saving
	}

	ready, err := Prepare(ctx, p, plan)
	if err != nil {
		return nil, err
	}
	out, err := search(ctx, ready, plan)
	if proving == nil || err != nil {
		return out, err
	}
	// A bound can meet the club while cases are open, and then there is no proof.
	out.ProofWritten, err = proving.Finish(plan.Proof, ready.proofHead+proof.Head(p, out.Club))
	out.Proved = out.Proved && (out.ProofWritten || err != nil)
	return out, err
}

// Prepared is a problem that is ready for an engine, or to be written as a model.
type Prepared struct {
	engine.Task
	Start Start

	proofHead string // what the proof of a shard begins with
	resumed   bool   // the core has only what an earlier run left open
}

// Prepare finds the start club, and reduces the problem by it.
func Prepare(ctx context.Context, p *problem.Problem, plan Plan) (*Prepared, error) {
	core, best := reduce.New(p), incumbent.New(ctx, p)
	plan.Tuned = cmp.Or(plan.Tuned, core.Tuned)
	core.Tuned = plan.Tuned
	if plan.part != nil {
		best.Demand(plan.part.floor)
	}
	ready := &Prepared{Task: engine.Task{
		Whole: core.Copy(), Core: core, Best: best,
		Threads: plan.Threads, NoSplit: plan.NoReduce, Sharded: plan.Shard.Count > 0,
	}}
	core.Threads = max(plan.Threads, 1)
	if ready.Sharded {
		core.Restrict(p, plan.Shard)
	}
	if proving, is := plan.Engine.(engine.Proving); is {
		core.Witness = proving.Witness()
		if ready.Sharded {
			ready.proofHead = proof.ShardHead(plan.Shard.Index, plan.Shard.Count, core.ShardOrder())
		}
	}

	plan.Watch.Follow(best)
	if plan.Shard.Count > 1 {
		plan.Watch.BoundOtherShards(best.Bound())
	}
	plan.Watch.Enter(Starting)
	saving, _ := plan.Engine.(*saver)
	peelable, begun := saving.restore(&ready.Task)
	ready.resumed = begun
	if plan.NoReduce {
		peelable = core.Copy()
	}
	if plan.part != nil && plan.part.floor > p.NoClub() {
		peelable.Peel(ctx, plan.part.floor, nil) // the heuristics need only look where a better club can be
	}
	awaitPlainBound := boundAsPlain(ctx, p, plan, best)
	defer awaitPlainBound()
	if err := ready.start(ctx, peelable, plan); err != nil {
		return nil, err
	}
	if !plan.NoReduce && !begun {
		plan.Watch.Enter(Reducing)
		core.Peel(ctx, best.Value(), best.Club())
		best.Tighten(core.Thin(ctx, best.Value()))
	}
	return ready, nil
}

func (r *Prepared) start(ctx context.Context, peelable *reduce.Core, plan Plan) error {
	source := Resumed
	if r.Best.Try(plan.Known) {
		source = Known
	}
	given := r.Best.Value()
	hadClub := r.Best.Club() != nil
	// A shard's own search seldom finds the best club, so its start is thorough.
	brief := plan.Engine != nil && plan.Engine.Improves() && (plan.Shard.Count <= 1 || hadClub)
	options := start.Options{Method: plan.Start, Settings: plan.Settings, Brief: brief, Thorough: plan.Shard.Count > 1}
	found, err := start.Find(ctx, peelable, r.Best, options)
	r.Start, r.Improver = Start{found.Winner, r.Best.Club()}, found.Improver
	if hadClub && r.Best.Value() == given {
		r.Start.Method = source
	}
	return err
}

// wholeBound returns a bound on all the clubs of the problem, in any shard, given
// that of the core. The core of a resumed shard has only a part of its own share.
func (r *Prepared) wholeBound(ctx context.Context, plan Plan, coreBound int) int {
	if r.resumed && plan.Shard.Count > 1 {
		whole := r.Whole.Copy()
		whole.Threads = r.Core.Threads
		whole.Peel(ctx, r.Best.Value(), nil)
		coreBound = whole.Bound(ctx)
	}
	return max(coreBound, r.Best.Value())
}

// search runs the engine, and says what has been shown.
func search(ctx context.Context, ready *Prepared, plan Plan) (*Outcome, error) {
	core, best := ready.Core, ready.Best
	out := &Outcome{Start: ready.Start, Reduction: core.Steps, Resumed: ready.resumed}
	cheapBound := core.Bound(ctx)
	if !plan.NoReduce {
		best.Tighten(cheapBound)
	}

	wholeBound := ready.wholeBound(ctx, plan, cheapBound)
	if plan.Shard.Count > 1 {
		plan.Watch.BoundOtherShards(wholeBound)
	}

	plan.Watch.Enter(Searching)
	var err error
	out.Stats, err = plan.Engine.Solve(ctx, ready.Task)
	if !best.Proved() && (ctx.Err() != nil || err != nil || out.Unproved != "") {
		best.Tighten(cheapBound)
	}

	plan.Watch.Enter(Checking)
	fallback(ctx, ready.Whole, best)
	if refusal := best.Err(); refusal != nil {
		err = fmt.Errorf("%w: %w", ErrCheckFailed, refusal)
	}
	out.Club, out.Value, out.Bound = best.Club(), best.Value(), best.Bound()
	out.Proved, out.Nodes = best.Proved(), best.Nodes.Load()
	if errors.Is(err, ErrCheckFailed) {
		out.Bound, out.Proved = max(wholeBound, out.Bound), false
	}
	if out.Proved && errors.Is(err, engine.ErrTooLarge) {
		err = nil // what was left open has turned out not to matter
	}
	out.WholeBound = out.Bound
	if plan.Shard.Count > 1 {
		out.WholeBound = max(wholeBound, out.Bound)
	}
	return out, err
}
