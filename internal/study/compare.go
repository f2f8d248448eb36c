package study

import (
	"context"
	"time"

	"github.com/kclub/kclub"
	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/heur"
)

// A Status says how a step of a study ended.
type Status string

// The statuses.
const (
	Done        Status = "done"
	TooLarge    Status = "too_large"
	TimeLimit          = Status(kclub.TimeLimit)
	Interrupted        = Status(kclub.Interrupted)
)

// A Comparison sets heuristics beside the k-clique bound.
type Comparison struct {
	K       int      `json:"k"`
	Seed    uint64   `json:"seed"`
	Results []Result `json:"results"`
	KClique
}

// KClique is the size of a maximum k-clique, or a number above it where that was
// not found in time. No club is larger.
type KClique struct {
	Bound int  `json:"kclique_bound"`
	Exact bool `json:"kclique_exact"`
}

// A Result is what one heuristic found.
type Result struct {
	Method heur.Method `json:"method"`
	Status Status      `json:"status"`
	kclub.Members
	Seconds    float64  `json:"seconds"`
	GapPercent *float64 `json:"gap_percent"` // by how much the bound exceeds the size
	Note       string   `json:"note,omitempty"`
}

// kCliquePatience keeps a bound, which is NP-hard too, from holding up a study.
const kCliquePatience = 10 * time.Second

func kCliqueBound(ctx context.Context, g *graph.Graph, k int) KClique {
	ctx, cancel := context.WithTimeout(ctx, kCliquePatience)
	defer cancel()
	largest, bound, _ := heur.KClique(ctx, g, k) // the bound holds even with an error
	return KClique{bound, len(largest) == bound}
}

// Compare runs the methods one after another, and then finds the bound. Each may
// use an equal share of the time that ctx has left. Starting is told of each.
func Compare(ctx context.Context, g *graph.Graph, k int, methods []heur.Method, opt heur.Options, starting func(heur.Method)) (*Comparison, error) {
	c := &Comparison{K: k, Seed: opt.Seed, Results: []Result{}}
	for i, method := range methods {
		var share time.Duration
		if deadline, ok := ctx.Deadline(); ok {
			share = max(1, time.Until(deadline)/time.Duration(len(methods)-i+1))
		}
		starting(method)
		r, err := try(ctx, share, g, k, method, opt)
		if err != nil {
			return nil, err
		}
		c.Results = append(c.Results, r)
	}
	c.KClique = kCliqueBound(ctx, g, k)
	for i, r := range c.Results {
		if r.Size > 0 {
			c.Results[i].GapPercent = new(100 * float64(c.Bound-r.Size) / float64(r.Size))
		}
	}
	return c, nil
}

func try(ctx context.Context, limit time.Duration, g *graph.Graph, k int, method heur.Method, opt heur.Options) (Result, error) {
	ctx, cancel := within(ctx, limit)
	defer cancel()
	began := time.Now()
	club, err := heur.Run(ctx, g, k, method, opt)
	r := Result{Method: method, Status: Done, Seconds: time.Since(began).Seconds()}
	switch {
	case heur.IsTooLarge(err):
		r.Status, r.Note = TooLarge, err.Error()
	case err != nil:
		return r, err
	case ctx.Err() != nil:
		r.Status = Status(kclub.StatusOf(ctx))
	}
	r.Members, err = kclub.Verify(g, k, club)
	return r, err
}
