package kclub

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/model"
)

// ReadSolution returns the vertices that a solver chose in a model of g from
// [Export]. See [model.ReadSolution] for the files that it reads.
func ReadSolution(r io.Reader, g *graph.Graph) ([]graph.Vertex, error) {
	solution, err := model.ReadSolution(r)
	if err != nil {
		return nil, err
	}
	var set []graph.Vertex
	seen, nameless := make([]bool, g.N()), false
	for _, v := range solution.Values {
		position := v.Column
		if nameless = v.Name == ""; !nameless {
			number, isX := strings.CutPrefix(v.Name, "x")
			if position, err = strconv.Atoi(number); !isX {
				continue
			} else if err != nil || position < 1 || position > g.N() {
				return nil, fmt.Errorf("line %d: %.40q is no vertex of this graph, which has x1 to x%d", v.Line, v.Name, g.N())
			}
		} else if position > g.N() {
			continue
		}
		switch {
		case seen[position-1]:
			return nil, fmt.Errorf("line %d: x%d has a value already", v.Line, position)
		case math.Abs(v.Value-1) <= 1e-4:
			set = append(set, graph.Vertex(position-1))
		case math.Abs(v.Value) > 1e-4:
			return nil, fmt.Errorf("line %d: x%d is %g, not 0 or 1; is this the solution of a relaxation?", v.Line, position, v.Value)
		}
		seen[position-1] = true
	}
	matches := math.IsNaN(solution.Objective) || math.Abs(math.Abs(solution.Objective)-float64(len(set))) < 0.5
	switch {
	case nameless && (len(solution.Values) < g.N() || !matches):
		return nil, errors.New("GLPK's raw format has no names, so it serves only models of the whole graph; use glpsol -o")
	case !matches:
		return nil, fmt.Errorf("it claims the value %g but chooses %d vertices; is it cut short?", solution.Objective, len(set))
	case len(set) == 0:
		return nil, errors.New("the solution chooses no vertex")
	}
	return set, nil
}
