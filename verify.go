package kclub

import (
	"context"
	"fmt"

	"github.com/kclub/kclub/graph"
)

// Verify checks that set is a k-club of g. If not, the error wraps
// [ErrCheckFailed] and a [*graph.FarPairError] that names the pair.
func Verify(g *graph.Graph, k int, set []graph.Vertex) (Members, error) {
	if err := checkProblem(g, k, set, nil); err != nil {
		return Members{}, err
	}
	return membersOf(g, k, set)
}

// VerifyOptimal checks that set is a k-club, and solves the problem from it with
// the native search. If there is a larger club, the result has one, and the error
// wraps [ErrCheckFailed]. If ctx ends first, the result's status says so.
func VerifyOptimal(ctx context.Context, g *graph.Graph, k int, set []graph.Vertex) (*Result, error) {
	if _, err := Verify(g, k, set); err != nil {
		return nil, err
	}
	result, err := Solve(ctx, g, k, Options{known: set})
	if result != nil && result.Size > len(set) {
		err = fmt.Errorf("%w: not optimal: the set has %d vertices, and there is a %d-club of %d", ErrCheckFailed, len(set), k, result.Size)
	}
	return result, err
}
