package kclub

import (
	"context"
	"errors"
	"io"

	"github.com/kclub/kclub/internal/proof"
	"github.com/kclub/kclub/problem"
)

// VerifyProblemProof replays a certificate from Options.Proof, and returns the club that it
// shows to be best, or no members if it shows that there is none. A refusal wraps
// [ErrCheckFailed]. No proof covers negative weights or side constraints.
//
// The certificates of a problem's shards are a whole one when they follow each other in any
// order, as [io.MultiReader] joins them.
func VerifyProblemProof(ctx context.Context, p *problem.Problem, r io.Reader) (Members, error) {
	if p == nil || r == nil {
		return Members{}, errors.New("the problem or the reader is nil")
	}
	club, err := proof.Check(ctx, p, r)
	if _, refused := errors.AsType[*proof.Flaw](err); refused {
		err = checkFailed(err)
	}
	if err != nil {
		return Members{}, err
	}
	if len(club) == 0 {
		return named(p.Graph(), nil), nil
	}
	return VerifyProblem(context.WithoutCancel(ctx), p, club)
}
