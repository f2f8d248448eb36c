package kclub

import (
	"context"
	"fmt"

	"github.com/kclub/kclub/graph"
)

// A wrong reduction rule would agree with itself, so the checking side goes
// without reduction on graphs of up to this many vertices.
const (
	unreducedNativeCheck = 2000
	unreducedMIPCheck    = 200
)

// CrossCheck is a second solver's answer to the same problem.
type CrossCheck struct {
	// Agree is nil where a limit left it undecided.
	Agree   *bool   `json:"agree"`
	Backend Backend `json:"backend"`
	Answer
	// SharedReduction says that both sides relied on the same reduction.
	SharedReduction bool `json:"shared_reduction"`
}

// secondOpinion returns the options of the checking side.
func secondOpinion(g *graph.Graph, first Options) (second Options, err error) {
	second = first
	second.Proof, second.Backend, second.NoReduce = nil, Native, g.N() <= unreducedNativeCheck
	if first.Backend == Native {
		second.NoReduce = g.N() <= unreducedMIPCheck
		second.solver, second.Backend, err = OpenSolver(Auto)
	}
	return second, err
}

func crossCheck(ctx context.Context, g *graph.Graph, first *Result, opt Options, w *watch, firstReduced bool) error {
	w.hold(CrossChecking)
	second, err := solveOnce(ctx, g, first.K, opt, w)
	if second == nil {
		return err
	}
	check := &CrossCheck{Backend: second.Backend, Answer: second.answer(), SharedReduction: firstReduced && !opt.NoReduce}
	first.CrossCheck = check
	switch {
	case first.Size > second.UpperBound || second.Size > first.UpperBound:
		check.Agree = new(false)
		err := fmt.Errorf("%w: %s found %d with bound %d, but %s found %d with bound %d", ErrCheckFailed,
			first.Backend, first.Size, first.UpperBound, second.Backend, second.Size, second.UpperBound)
		first.Status, first.UpperBound = Disputed, max(first.UpperBound, second.UpperBound)
		return err
	case first.Size == first.UpperBound && second.Size == second.UpperBound:
		check.Agree = new(true)
	}
	return nil
}
