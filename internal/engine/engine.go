// Package engine says what it means to prove a best club. Its subpackages are
// the engines: the native search, and the driver of a MIP solver. Neither knows
// of the other, so each can be the other's second opinion.
package engine

import (
	"context"
	"errors"
	"io"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/incumbent"
	"github.com/kclub/kclub/internal/search/localsearch"
	"github.com/kclub/kclub/internal/search/reduce"
	"github.com/kclub/kclub/problem"
)

// An Engine closes the gap between the best club and the bound.
type Engine interface {
	// Takes returns an error that names the option, unless the engine solves p.
	Takes(p *problem.Problem) error
	// Improves reports whether Solve goes on with the task's local search, in
	// which case the start can be brief.
	Improves() bool
	// Solve searches the core for better clubs. It offers them, and its bounds,
	// to the task's Best: if it gets to the end, that is Proved. The end of ctx
	// is no error.
	Solve(ctx context.Context, task Task) (Stats, error)
}

// A Task is a problem after its start and its reduction.
type Task struct {
	Whole *reduce.Core // before peeling
	Core  *reduce.Core // what is left
	Best  *incumbent.Best

	Threads  int
	NoSplit  bool                // take the core as one subproblem
	Sharded  bool                // the core gives only a share of its subproblems
	Improver *localsearch.Search // may be nil
}

// Stats describe the work of an engine.
type Stats struct {
	Subproblems   int
	TerminalNodes int64
	// Unproved, if not empty, says why a part was left open though time was left.
	Unproved string
}

// ErrCheckFailed is wrapped by the error that says that a set or a claim is wrong.
// No bound of an engine that returns it is believed.
var ErrCheckFailed = errors.New("check failed")

// ErrTooLarge is wrapped by the error of an engine that left a part open because
// it is past a stated limit. The rest of its work stands.
var ErrTooLarge = errors.New("too large")

// TooLarge returns err with its message as it is, but wrapping [ErrTooLarge] too.
func TooLarge(err error) error { return tooLarge{err} }

type tooLarge struct{ error }

func (e tooLarge) Unwrap() []error { return []error{e.error, ErrTooLarge} }

// A Lister is an engine that finds all the best clubs in one search.
type Lister interface {
	// List passes each club that is worth as much as the task's Best, which must
	// be an optimum, to collect, until that returns false. Calls do not overlap.
	List(ctx context.Context, task Task, collect func([]graph.Vertex) bool) error
}

// A Prover is an engine that can write a certificate.
type Prover interface {
	// Prove returns an engine for one solve, and a context that ends if its steps
	// cannot be stored.
	Prove(ctx context.Context) (Proving, context.Context, error)
}

// A Proving engine records its steps until the club is known.
type Proving interface {
	Engine
	// Witness records the reduction before the search.
	Witness() reduce.Witness
	// Finish writes head and the steps if every case is closed, and reports whether it did.
	Finish(w io.Writer, head string) (written bool, err error)
	// Discard frees the steps.
	Discard()
}
