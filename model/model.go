// Package model describes a mixed-integer program over variables in [0, 1],
// writes it as an LP or MPS file, and handles solvers' start and solution files.
//
// A model's rows are a function and not a table, so a model of any size can be
// written in constant memory.
package model

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// A Model maximises the total cost of its variables, subject to its rows.
type Model struct {
	Notes  []string // comments for the head of a file
	Blocks []Block
	Rows   Rows
}

// A Var is a variable's index, counted from 0 through all blocks.
type Var int32

// A Block is a run of like variables, each between 0 and 1.
type Block struct {
	Letter  byte    // starts each name; one letter a block, and neither e nor r
	Count   int     // how many variables
	Numbers []int32 // ends each name; nil means 1, 2, 3, ...
	Integer bool
	Cost    float64
}

// A Term is a multiple of a variable.
type Term struct {
	Var  Var
	Coef float64
}

// A Sense compares a row's terms with its right-hand side.
type Sense uint8

// The senses of a row.
const (
	AtMost Sense = iota
	AtLeast
	Equal
)

// A Row is a linear constraint. It has at least one term, and no variable twice.
type Row struct {
	Terms []Term
	Sense Sense
	RHS   float64
}

// Rows passes each row to emit, in the same order at every call. It stops at the
// first error from emit or ctx, and returns it. A row's terms are valid only
// until emit returns.
type Rows func(ctx context.Context, emit func(Row) error) error

// List returns Rows that emits the given rows.
func List(rows ...Row) Rows {
	return func(ctx context.Context, emit func(Row) error) error {
		for chunk := range slices.Chunk(rows, 1024) {
			if err := ctx.Err(); err != nil {
				return err
			}
			for _, row := range chunk {
				if err := emit(row); err != nil {
					return err
				}
			}
		}
		return nil
	}
}

// Excess returns by how much point violates the row; at most 0 if it does not.
func (r Row) Excess(point []float64) float64 {
	over := -r.RHS
	for _, t := range r.Terms {
		over += t.Coef * point[t.Var]
	}
	return [...]float64{AtMost: over, AtLeast: -over, Equal: math.Abs(over)}[r.Sense]
}

// Size counts the parts of a model. The objective is not a row.
type Size struct {
	Variables int `json:"variables"`
	Rows      int `json:"rows"`
	Nonzeros  int `json:"nonzeros"`
}

// Variables returns the number of variables.
func (m *Model) Variables() (n int) {
	for _, b := range m.Blocks {
		n += b.Count
	}
	return n
}

// Block returns the block that v is in.
func (m *Model) Block(v Var) *Block {
	b, _ := m.locate(v)
	return b
}

func (m *Model) locate(v Var) (*Block, int) {
	i, b := int(v), 0
	for ; i >= m.Blocks[b].Count; b++ {
		i -= m.Blocks[b].Count
	}
	return &m.Blocks[b], i
}

// Name returns the name that v has in files.
func (m *Model) Name(v Var) string { return string(m.appendName(nil, v)) }

func (m *Model) appendName(buf []byte, v Var) []byte {
	b, i := m.locate(v)
	if b.Numbers != nil {
		i = int(b.Numbers[i]) - 1
	}
	return appendNumbered(buf, b.Letter, uint32(i+1))
}

// Relaxed returns the linear relaxation of m.
func (m *Model) Relaxed() *Model {
	relaxed := *m
	relaxed.Blocks = slices.Clone(m.Blocks)
	for i := range relaxed.Blocks {
		relaxed.Blocks[i].Integer = false
	}
	return &relaxed
}

// Objective returns the total cost of point.
func (m *Model) Objective(point []float64) (total float64) {
	for v, value := range point {
		total += m.Block(Var(v)).Cost * value
	}
	return total
}

// Tolerance is how far a solver's number may be from the one that it stands for.
const Tolerance = 1e-6

// Check returns an error unless point is feasible.
func (m *Model) Check(ctx context.Context, point []float64) error {
	if len(point) != m.Variables() {
		return fmt.Errorf("a point of %d values for %d variables", len(point), m.Variables())
	}
	for v, value := range point {
		fractional := math.Abs(value-math.Round(value)) > Tolerance
		if !(value >= -Tolerance && value <= 1+Tolerance) || fractional && m.Block(Var(v)).Integer {
			return fmt.Errorf("%s cannot be %g", m.Name(Var(v)), value)
		}
	}
	number := 0
	return m.Rows(ctx, func(r Row) error {
		if number++; r.Excess(point) > Tolerance {
			return fmt.Errorf("row r%d is violated by %g", number, r.Excess(point))
		}
		return nil
	})
}
