// Package formulate turns a graph into an integer program for its maximum
// k-club, clubs into points of that program, and points back into clubs.
//
// Every program maximises the sum of the binary x_i, where x_i = 1 puts vertex i
// in the club. A pair is two non-adjacent vertices. A pair more than k apart in
// the whole graph is far, and gets x_i + x_j <= 1. Formulations differ in how
// they ask the other pairs to be joined inside the club.
package formulate

import (
	"context"
	"fmt"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/model"
)

// A Name names a formulation.
type Name string

// The formulations. Each has a file of its name, which states its rows.
const (
	Chain     Name = "chain"
	K2        Name = "k2"
	Path      Name = "path"
	Cut       Name = "cut"
	Recursive Name = "recursive"
)

type formulation struct {
	name  Name
	rows  func(*builder)
	extra model.Block // the kind of its extra variables, without their count
	onlyK int         // the one k that it is for; 0 means any
	lazy  bool        // Separate adds the rows for pairs that are not far
	// remembers says that rows keeps each extra variable in memory.
	remembers bool
	// count, if not nil, counts the extra variables much faster than rows would.
	// If it gives up, its answer is a lower bound.
	count func(*builder) (n int, exact bool)
}

func formulations() []formulation {
	binary := model.Block{Letter: 'y', Integer: true}
	return []formulation{
		{name: Chain, rows: chain, extra: binary, count: countChains},
		{name: K2, rows: commonNeighbour, onlyK: 2},
		{name: Path, rows: path, extra: binary, remembers: true},
		{name: Cut, rows: farPairsOnly, lazy: true},
		{name: Recursive, rows: recursive, extra: model.Block{Letter: 'u'}},
	}
}

// Names lists the formulations.
func Names() (names []Name) {
	for _, f := range formulations() {
		names = append(names, f.name)
	}
	return names
}

// Check returns an error unless n names a formulation that serves k.
func (n Name) Check(k int) error {
	_, err := n.lookup(k)
	return err
}

func (n Name) lookup(k int) (formulation, error) {
	i := slices.Index(Names(), n)
	if i < 0 {
		return formulation{}, fmt.Errorf("unknown formulation %q; use one of %v", n, Names())
	}
	f := formulations()[i]
	if k < 1 {
		return f, fmt.Errorf("k must be at least 1, got %d", k)
	}
	if f.onlyK != 0 && k != f.onlyK {
		return f, fmt.Errorf("formulation %s is only for k=%d, not k=%d; try %s or %s", n, f.onlyK, k, Path, Chain)
	}
	return f, nil
}

// Options are the optional inputs of [Build].
type Options struct {
	// Strengthen replaces the far-pair rows by far-set rows, and lets
	// [Program.Strengthen] add more of those, and independent-set rows at k = 2.
	Strengthen bool
	// Numbers has, for each vertex, the number in the name of its x variable.
	// With nil, the vertex at position i (from 1) is x<i>.
	Numbers []int32
	// Limit is the largest program to build. The zero value means [FileLimit].
	Limit Limit
}

// A Program is the model of one graph and k. Variable v is x for vertex v.
type Program struct {
	*model.Model

	formulation
	g       *graph.Graph
	k       int
	size    model.Size
	limit   Limit
	farSets *farSets    // nil unless strengthened
	added   []model.Row // after the formulation's own
	known   map[string]bool
}

// Build counts the program's variables and rows, and returns a [*SizeError] if
// they are past the limit. It stores no rows: the model makes them on demand.
func Build(ctx context.Context, g *graph.Graph, k int, name Name, opt Options) (*Program, error) {
	f, err := name.lookup(k)
	if err != nil {
		return nil, err
	}
	if opt.Numbers != nil && len(opt.Numbers) != g.N() {
		return nil, fmt.Errorf("%d variable numbers for %d vertices", len(opt.Numbers), g.N())
	}
	p := &Program{formulation: f, g: g, k: k, limit: opt.Limit, known: map[string]bool{}}
	if p.limit == (Limit{}) {
		p.limit = FileLimit()
	}
	if f.remembers {
		p.limit.Variables = min(p.limit.Variables, SolverLimit().Variables)
	}
	if opt.Strengthen {
		if err := p.coverFarPairs(ctx); err != nil {
			return nil, err
		}
	}
	if err := p.measure(ctx); err != nil {
		return nil, err
	}
	p.Model = &model.Model{
		Blocks: []model.Block{{Letter: 'x', Count: g.N(), Numbers: opt.Numbers, Integer: true, Cost: 1}},
		Rows: func(ctx context.Context, emit func(model.Row) error) error {
			if err := p.newBuilder(ctx, emit).run(p.rows); err != nil {
				return err
			}
			return model.List(p.added...)(ctx, emit)
		},
	}
	if f.extra.Count = p.size.Variables - g.N(); f.extra.Count > 0 {
		p.Blocks = append(p.Blocks, f.extra)
	}
	return p, nil
}

// Size returns the size of the program as it now stands.
func (p *Program) Size() model.Size { return p.size }

// Lazy reports whether the program has rows that only [Program.Separate] makes.
// Its optimum is then a bound, and its solutions need not be clubs.
func (p *Program) Lazy() bool { return p.lazy }

// Require adds x_v = 1 for each vertex.
func (p *Program) Require(vertices ...graph.Vertex) {
	for _, v := range vertices {
		p.add(sum([]graph.Vertex{v}, model.AtLeast, 1))
	}
}

// AtLeast adds a row that asks for at least size vertices.
func (p *Program) AtLeast(size int) { p.add(sum(p.g.Vertices(), model.AtLeast, size)) }

func (p *Program) add(r model.Row) {
	p.added = append(p.added, r)
	p.size.Rows++
	p.size.Nonzeros += len(r.Terms)
}

func sum(vertices []graph.Vertex, sense model.Sense, rhs int) model.Row {
	r := model.Row{Sense: sense, RHS: float64(rhs), Terms: make([]model.Term, len(vertices))}
	for i, v := range vertices {
		r.Terms[i] = model.Term{Var: x(v), Coef: 1}
	}
	return r
}

// Point returns the feasible point of a club: its x, and every extra variable
// as large as its rows allow.
func (p *Program) Point(ctx context.Context, club []graph.Vertex) ([]float64, error) {
	if err := p.g.CheckClub(club, p.k); err != nil {
		return nil, err
	}
	b := p.newBuilder(ctx, func(model.Row) error { return nil })
	b.point = make([]float64, p.size.Variables)
	for _, v := range club {
		b.point[v] = 1
	}
	if p.size.Variables == p.g.N() {
		return b.point, nil
	}
	return b.point, b.run(p.rows)
}

// Chosen returns the vertices whose x is above one half.
func (p *Program) Chosen(point []float64) (set []graph.Vertex) {
	for v, value := range point[:p.g.N()] {
		if value > 0.5 {
			set = append(set, graph.Vertex(v))
		}
	}
	return set
}
