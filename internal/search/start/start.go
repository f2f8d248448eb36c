package start

import (
	"context"
	"fmt"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/incumbent"
	"github.com/kclub/kclub/internal/search/localsearch"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/internal/search/reduce"
	"github.com/kclub/kclub/internal/search/repair"
)

// Options steer [Find].
type Options struct {
	Method Method
	Settings
	// Brief says that an exact search follows, which runs the local search again
	// if it takes long.
	Brief bool
	// Thorough says that no exact search follows, or none that could find the best club.
	Thorough bool
}

// Found says how the first club was found.
type Found struct {
	Winner   Method              // for Best, the part of it that won
	Improver *localsearch.Search // to be run further; nil unless the method is Best
}

// Find gives best a first club of the core, if the method finds one. [Best] also
// peels the core. The published methods find plain clubs; for a variant, those
// are then cut down until they keep to it.
func Find(ctx context.Context, core *reduce.Core, best *incumbent.Best, opt Options) (Found, error) {
	found := Found{Winner: opt.Method}
	if opt.Method == None || core.Graph.N() == 0 {
		return found, nil
	}
	methods := []Method{opt.Method}
	if opt.Method == Best {
		methods = Quick(core.Graph)
	}
	for i, method := range methods {
		if i > 0 && ctx.Err() != nil {
			break
		}
		set, err := run(ctx, core, method, opt)
		if err != nil {
			return found, err
		}
		if try(ctx, core, best, set) {
			found.Winner = method
		}
	}
	if opt.Method != Best {
		return found, nil
	}
	if len(core.Required) == 1 && try(ctx, core, best, graph.NewBFS(core.Graph).Ball(core.K/2, core.Required...)) {
		found.Winner = Ball
	}

	if settle(ctx, core, best) {
		found.Winner = Component
	}

	before := best.Value()
	found.Improver = improve(ctx, core, best, opt)
	if best.Value() > before {
		found.Winner = LocalSearch
	}
	return found, nil
}

// run returns a method's plain club. If ctx ends first, it is the best that the
// method had by then, which may be a single vertex.
func run(ctx context.Context, core *reduce.Core, method Method, opt Options) ([]graph.Vertex, error) {
	g := core.Graph
	i := slices.IndexFunc(heuristics(), func(h heuristic) bool { return h.method == method })
	if i < 0 {
		return nil, fmt.Errorf("unknown heuristic %q; use one of %v", method, Methods())
	}
	club, err := heuristics()[i].run(ctx, plain{g: g, k: min(core.K, g.N()), Settings: opt.Settings, hurried: opt.Method == Best})
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("%s: %w", method, err)
	}
	if len(club) == 0 {
		club = []graph.Vertex{Hub(g)}
	}
	return club, nil
}

// try hands in a plain club, in the core's numbering, and reports whether it gave the best yet.
func try(ctx context.Context, core *reduce.Core, best *incumbent.Best, club []graph.Vertex) bool {
	if len(core.Problem.Rules()) > 0 || !partners.MoreIsBetter(core.Problem) {
		club = repair.Club(ctx, core.Problem, club, best.Value())
	}
	return best.Try(core.Originals(club))
}

// settle solves the components that need no search, and reports whether one gave
// the best club yet.
func settle(ctx context.Context, core *reduce.Core, best *incumbent.Best) bool {
	before := best.Value()
	core.Trim(ctx, before, best.Club())
	if core.Graph.N() > bitset.BlockSize { // any shape this small is searched at once
		core.Settle(ctx, best)
	}
	return best.Value() > before
}

func improve(ctx context.Context, core *reduce.Core, best *incumbent.Best, opt Options) *localsearch.Search {
	effort := localsearch.Moderate
	switch {
	case opt.Brief:
		effort = localsearch.Brief
	case opt.Thorough:
		effort = localsearch.Thorough
	}
	return localsearch.Improve(ctx, core, best, effort, opt.Seed)
}

// Fallback gives best a club of one vertex if it has none: however soon a solve
// is stopped, that is an answer, unless the problem forbids it.
func Fallback(core *reduce.Core, best *incumbent.Best) {
	if best.Club() != nil || core.Graph.N() == 0 {
		return
	}
	single := core.Required
	if len(single) == 0 {
		single = []graph.Vertex{0}
	}
	best.Adopt(core.Originals(single))
}
