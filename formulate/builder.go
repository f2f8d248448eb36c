package formulate

import (
	"context"
	"iter"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/model"
)

// A builder is the language in which formulations are written. The same code
// counts a program, emits its rows, and works out the point of a club.
type builder struct {
	g *graph.Graph
	k int

	ctx      context.Context
	emit     func(model.Row) error
	farSets  *farSets
	fromI    *graph.BFS
	next     model.Var
	terms    []model.Term
	point    []float64 // if not nil, gets the values of the extra variables
	steps    int
	maxSteps int // 0: no limit
	err      error
}

func (p *Program) newBuilder(ctx context.Context, emit func(model.Row) error) *builder {
	return &builder{
		g: p.g, k: max(1, min(p.k, p.g.N()-1)), // no simple path is longer
		ctx: ctx, emit: emit, farSets: p.farSets, fromI: graph.NewBFS(p.g), next: model.Var(p.g.N()),
	}
}

func (b *builder) run(rows func(*builder)) error {
	if b.err = b.ctx.Err(); b.err == nil && b.farSets != nil {
		b.err = model.List(b.farSets.cover...)(b.ctx, b.emit)
	}
	rows(b)
	return b.err
}

// x returns the variable of a vertex.
func x(v graph.Vertex) model.Var { return model.Var(v) }

// pairs yields each pair i < j that is at most k apart, and writes the rows of
// the far ones itself.
func (b *builder) pairs() iter.Seq2[graph.Vertex, graph.Vertex] {
	return func(yield func(i, j graph.Vertex) bool) {
		for i := range graph.Vertex(b.g.N()) {
			b.fromI.Ball(b.k, i)
			for j := i + 1; int(j) < b.g.N(); j++ {
				if !b.step() {
					return
				}
				switch d := b.distance(j); {
				case d > b.k && b.farSets == nil:
					b.link(i, j, nil)
				case d > 1 && d <= b.k && !yield(i, j):
					return
				}
			}
		}
	}
}

// distance returns how far v is from the i of the current pair; above k if far.
func (b *builder) distance(v graph.Vertex) int {
	if d, near := b.fromI.Distance(v); near {
		return d
	}
	return b.k + 1
}

// step counts a unit of work, and reports whether to go on. Every loop that
// may run long calls it.
func (b *builder) step() bool {
	if b.steps++; b.steps%(1<<12) == 0 && b.err == nil {
		if b.err = b.ctx.Err(); b.maxSteps > 0 && b.steps > b.maxSteps {
			b.err = errPastLimit
		}
	}
	return b.err == nil
}

// variable returns a new extra variable. Bound it with atMost before another
// row uses it.
func (b *builder) variable() model.Var {
	if b.point != nil {
		b.point[b.next] = 1
	}
	b.next++
	return b.next - 1
}

// atMost writes y <= sum of the given variables.
func (b *builder) atMost(y model.Var, sum ...model.Var) {
	if b.point != nil {
		total := 0.0
		for _, v := range sum {
			total += b.point[v]
		}
		b.point[y] = min(b.point[y], total)
	}
	b.row(append(b.terms[:0], model.Term{Var: y, Coef: 1}), sum, 0)
}

// link writes x_i + x_j - 1 <= sum of the given variables.
func (b *builder) link(i, j graph.Vertex, sum []model.Var) {
	b.row(append(b.terms[:0], model.Term{Var: x(i), Coef: 1}, model.Term{Var: x(j), Coef: 1}), sum, 1)
}

func (b *builder) row(terms []model.Term, minus []model.Var, rhs float64) {
	for _, v := range minus {
		terms = append(terms, model.Term{Var: v, Coef: -1})
	}
	if b.terms = terms; b.err == nil {
		b.err = b.emit(model.Row{Terms: terms, RHS: rhs})
	}
}

// walk calls visit with each simple path of at most k edges that starts with t
// and ends at the i of the current pair, as far as allow lets it grow.
func (b *builder) walk(t []graph.Vertex, i graph.Vertex, allow func(t []graph.Vertex, next graph.Vertex) bool, visit func([]graph.Vertex)) {
	last, left := t[len(t)-1], b.k+1-len(t)
	if b.distance(last) == 1 && allow(t, i) {
		visit(append(t, i))
	}
	if left == 1 || !b.step() {
		return
	}
	for _, u := range b.g.Neighbours(last) {
		if u != i && b.distance(u) < left && allow(t, u) {
			b.walk(append(t, u), i, allow, visit)
		}
	}
}
