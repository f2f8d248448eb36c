package pipeline

import (
	"context"
	"sync"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/engine/native"
	"github.com/kclub/kclub/internal/search/incumbent"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/internal/search/start"
	"github.com/kclub/kclub/problem"
)

// boundAsPlain gives best the bound of the plain problem, as a club under any rule is a plain
// one too. It does so only where clubs are so large that the start under the rule takes
// seconds. With a thread to spare it runs beside that start, until the function that it returns is called.
func boundAsPlain(ctx context.Context, p *problem.Problem, plan Plan, best *incumbent.Best) (await func()) {
	const work = 1 << 33 // some seconds
	ownSearch := plan.Engine != nil && plan.Engine.Improves() && !plan.NoReduce && plan.part == nil
	sameDistances := p.Features()&problem.OtherDistances == 0 && !p.Variant().Waves // else the plain problem says little
	if !ownSearch || len(p.Rules()) == 0 || !sameDistances || hubClub(p) < plan.Tuned.LargeClub {
		return func() {}
	}
	var running sync.WaitGroup
	running.Go(func() {
		plain, err := withoutRules(p)
		if err != nil {
			return
		}
		ready, err := Prepare(ctx, plain, Plan{Engine: native.New(native.Tuned), Start: start.Best, Threads: 1, Tuned: plan.Tuned})
		if err != nil {
			return
		}
		ready.Best.Tighten(ready.Core.Bound(ctx))
		native.Bound(ctx, ready.Task, work)
		best.Tighten(ready.Best.Bound())
	})
	if plan.Threads <= 1 {
		running.Wait()
	}
	return running.Wait
}

// hubClub returns about the size of the plain club around the vertex with the most neighbours.
func hubClub(p *problem.Problem) int {
	g := p.Graph()
	if g.N() == 0 {
		return 0
	}
	ends := 1 + p.Hops()%2 // for an odd k, it lies around an edge
	return ends * len(graph.NewBFS(g).Ball(p.Hops()/2, start.Hub(g)))
}

// withoutRules returns a problem in which each club of p is one, and worth no less.
func withoutRules(p *problem.Problem) (*problem.Problem, error) {
	plain, err := problem.New(p.Graph(), p.Hops(), problem.Options{Require: p.Required(), Exclude: p.Excluded()})
	if err != nil || !p.Weighted() {
		return plain, err
	}
	gains := make([]int, p.Graph().N())
	for v := range gains {
		gains[v] = partners.Gain(p, graph.Vertex(v))
	}
	return plain.WithWeights(gains)
}
