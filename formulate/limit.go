package formulate

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/kclub/kclub/model"
)

// A Limit is the size of the largest program to build.
type Limit struct{ Variables, Nonzeros int }

// FileLimit is the limit for a program that is streamed to a file.
func FileLimit() Limit { return Limit{Variables: 50_000_000, Nonzeros: 250_000_000} }

// SolverLimit is the limit for a program that a solver must hold in memory.
func SolverLimit() Limit { return Limit{Variables: 5_000_000, Nonzeros: 25_000_000} }

// A SizeError reports a program that is past its limit.
type SizeError struct {
	Formulation Name
	K           int
	What        string // is counted
	Count       int
	Exact       bool // else the count was given up, and is a lower bound
	Limit       int
	Try         string // what would fit
}

func (e *SizeError) Error() string {
	count := millions(e.Count)
	if !e.Exact {
		count = "at least " + count
	}
	return fmt.Sprintf("%s model for k=%d needs %s %s (limit %s); try %s", e.Formulation, e.K, count, e.What, millions(e.Limit), e.Try)
}

func millions(n int) string {
	if n < 1_000_000 {
		return strconv.Itoa(n)
	}
	return strconv.FormatFloat(float64(n/100_000)/10, 'f', -1, 64) + " million"
}

var errPastLimit = errors.New("past the limit")

func (p *Program) pairCount() int { return p.g.N()*(p.g.N()-1)/2 - p.g.M() }

// measure counts the program, and stops as soon as it is past the limit.
func (p *Program) measure(ctx context.Context) error {
	if least := 2 * p.pairCount(); p.farSets == nil && !p.lazy && least > p.limit.Nonzeros {
		return p.tooLarge("nonzeros", least, false, p.limit.Nonzeros)
	}
	if p.count != nil {
		if n, exact := p.count(p.newBuilder(ctx, nil)); n+p.g.N() > p.limit.Variables {
			return p.tooLarge("variables", n+p.g.N(), exact, p.limit.Variables)
		}
	}
	var b *builder
	b = p.newBuilder(ctx, func(r model.Row) error {
		p.size.Rows++
		if p.size.Nonzeros += len(r.Terms); p.size.Nonzeros > p.limit.Nonzeros || int(b.next) > p.limit.Variables {
			return errPastLimit
		}
		return nil
	})
	b.maxSteps = p.pairCount() + 2*p.limit.Nonzeros // dead ends make no rows, but take time
	err := b.run(p.rows)
	switch p.size.Variables = int(b.next); {
	case !errors.Is(err, errPastLimit):
		return err
	case p.size.Variables > p.limit.Variables:
		return p.tooLarge("variables", p.size.Variables, false, p.limit.Variables)
	case p.size.Nonzeros > p.limit.Nonzeros:
		return p.tooLarge("nonzeros", p.size.Nonzeros, false, p.limit.Nonzeros)
	}
	return p.tooLarge("steps to list its paths", b.steps, false, b.maxSteps)
}

func (p *Program) tooLarge(what string, count int, exact bool, limit int) error {
	n, layers := p.g.N(), min(p.k, p.g.N())
	try := "--formulation cut"
	switch {
	case p.lazy || 2*p.pairCount() > p.limit.Nonzeros:
		try = "reduction (export --reduce), or solve --backend native"
	case p.name != Recursive && layers*n*n <= p.limit.Variables && layers*n*(2*p.g.M()+5*n) <= p.limit.Nonzeros:
		try = "--formulation recursive or cut"
	}
	return &SizeError{p.name, p.k, what, count, exact, limit, try}
}
