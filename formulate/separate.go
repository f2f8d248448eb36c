package formulate

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/kclub/kclub/model"
)

// minViolation is how much a row must cut off to be worth adding. It is above
// the solvers' own tolerances.
const minViolation = 1e-5

// Separate adds cut rows that point violates to a lazy program, and returns how
// many. If an integer point gets none, it is a club.
func (p *Program) Separate(ctx context.Context, point []float64) (int, error) {
	return p.addViolated(ctx, point, func(value []float64, offer func(model.Row) bool) {
		if p.lazy {
			newSeparator(p.g, min(p.k, p.g.N()), value).separate(ctx, offer)
		}
	})
}

// Strengthen adds far-set rows that point violates to a strengthened program,
// and independent-set rows at k = 2. It returns how many.
func (p *Program) Strengthen(ctx context.Context, point []float64) (int, error) {
	return p.addViolated(ctx, point, func(value []float64, offer func(model.Row) bool) {
		if p.Strengthened() {
			if p.farSets.separate(ctx, value, offer); p.k == 2 {
				separateIndependentSets(ctx, p.g, value, offer)
			}
		}
	})
}

// Strengthened reports whether the program was built with Options.Strengthen.
func (p *Program) Strengthened() bool { return p.farSets != nil }

func (p *Program) addViolated(ctx context.Context, point []float64, find func(value []float64, offer func(model.Row) bool)) (int, error) {
	before, value := len(p.added), point[:p.g.N()]
	find(value, func(r model.Row) bool { return r.Excess(value) > minViolation && p.addNew(r) })
	if p.size.Nonzeros > p.limit.Nonzeros {
		return 0, p.tooLarge("nonzeros", p.size.Nonzeros, false, p.limit.Nonzeros)
	}
	return len(p.added) - before, ctx.Err()
}

// ExactRelaxation reports whether an LP optimum that gets no rows from Separate
// is the formulation's true LP bound. Cut rows are separated exactly only for
// k <= 4; beyond that the bound is valid, but may be weaker.
func (p *Program) ExactRelaxation() bool { return !p.lazy || p.k <= 4 }

// addNew adds r unless it was added before.
func (p *Program) addNew(r model.Row) bool {
	slices.SortFunc(r.Terms, func(a, b model.Term) int {
		return cmp.Or(cmp.Compare(b.Coef, a.Coef), cmp.Compare(a.Var, b.Var))
	})
	var key []byte
	for _, t := range r.Terms {
		key = binary.AppendVarint(binary.AppendUvarint(key, uint64(t.Var)), int64(t.Coef))
	}
	if p.known[string(key)] {
		return false
	}
	p.known[string(key)] = true
	p.add(r)
	return true
}
