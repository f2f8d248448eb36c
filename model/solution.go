package model

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Value is one variable in a solution file.
type Value struct {
	Name   string // empty in GLPK's raw format, which has only Column
	Column int    // from 1
	Value  float64
	Line   int
}

// A Solution is what a solver wrote about a model. Some leave out zeros.
type Solution struct {
	Solver    string
	Objective float64 // as the file states it; NaN if it does not
	Values    []Value
}

// A dialect is one layout of solution file.
type dialect struct {
	solver string
	is     func(line string) bool // for a line that no other dialect has
	begin  string                 // starts the line before the values; "": the marking line
	end    []string               // start the line after them
	none   []string               // in a line that says there is no solution
	// cells returns a line's name and value; no value if the line has none.
	cells func(f []string) (name, value string)
}

func dialects() []dialect {
	starts := func(prefixes ...string) func(string) bool {
		return func(line string) bool { return startsWithAny(line, prefixes) }
	}
	pair := func(f []string) (string, string) { return f[0], f[min(1, len(f)-1)] }
	return []dialect{
		{solver: "HiGHS", is: starts("Model status"), begin: "# Columns", end: []string{"# "}, cells: pair},
		{solver: "SCIP", is: starts("solution status:", "objective value:"), begin: "objective value:", cells: pair},
		{solver: "CBC", is: func(line string) bool { return strings.Contains(line, " - objective value ") },
			none:  []string{"nfeasible", "no integer solution", "Unbounded"},
			cells: func(f []string) (string, string) { return pair(f[min(1, len(f)-1):]) }},
		{solver: "GLPK", is: starts("Problem:"), begin: "No. Column name", end: []string{"Integer feas", "Karush", "End of"},
			none: []string{"UNDEFINED", "EMPTY", "INFEASIBLE (", "UNBOUNDED"},
			cells: func(f []string) (string, string) {
				if len(f) < 4 || f[0][0] == '-' {
					return "", ""
				}
				if strings.ContainsAny(f[2][:1], "*BN") { // an integer's mark, or a basis status
					return f[1], f[3]
				}
				return f[1], f[2]
			}},
		{solver: "GLPK", is: starts("c Problem:"), begin: "s ", end: []string{"e o f"},
			none: []string{"UNDEFINED", "EMPTY", "INFEASIBLE (", "UNBOUNDED"},
			cells: func(f []string) (string, string) {
				if f[0] != "j" || len(f) < 3 {
					return "", ""
				}
				return "", f[max(2, len(f)-2)]
			}},
		{solver: "lp_solve", is: starts("Value of objective function", "This problem is", "Actual values of the variables"),
			begin: "Actual values of the variables", end: []string{"Actual values", "Dual value", "Objective function limits", "Improved", "Value of"}, cells: pair},
		{solver: "Gurobi", is: starts("# Objective value", "# Solution for model", "# MIP start"),
			cells: func(f []string) (string, string) {
				if f[0][0] == '#' {
					return "", ""
				}
				return pair(f)
			}},
	}
}

func startsWithAny(line string, prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(line, p) })
}

// statedObjective finds the first number in a line that gives the objective.
func statedObjective(line string) (float64, bool) {
	if !strings.Contains(line, "bjective") || strings.Contains(line, "Dual") || strings.Contains(line, "limits") {
		return 0, false
	}
	_, rest, _ := strings.Cut(line, "bjective")
	for field := range strings.FieldsSeq(rest) {
		if value, err := strconv.ParseFloat(field, 64); err == nil {
			return value, true
		}
	}
	return 0, false
}

// ReadSolution reads a solution file of HiGHS, CBC, SCIP, GLPK (-o or -w),
// lp_solve (its printed output) or Gurobi, told by its content.
func ReadSolution(r io.Reader) (Solution, error) {
	var (
		known         = dialects()
		d             *dialect
		s             = Solution{Objective: math.NaN()}
		inside, found bool
	)
	lines := bufio.NewScanner(r)
	for number := 1; lines.Scan(); number++ {
		line := strings.TrimSpace(strings.TrimPrefix(lines.Text(), "\ufeff"))
		if d == nil {
			i := slices.IndexFunc(known, func(d dialect) bool { return d.is(line) })
			if i < 0 {
				continue
			}
			d, s.Solver = &known[i], known[i].solver
		}
		if value, stated := statedObjective(line); stated {
			s.Objective = value
		}
		switch {
		case line == "":
		case !found && slices.ContainsFunc(d.none, func(word string) bool { return strings.Contains(line, word) }):
			return s, fmt.Errorf("line %d: %s found no solution", number, d.solver)
		case found && strings.HasPrefix(line, "# Dual"):
			return s, nil // HiGHS goes on with the same headings
		case !inside && strings.HasPrefix(line, d.begin):
			inside, found, s.Values = true, true, nil // lp_solve may print several; the last is best
		case startsWithAny(line, d.end):
			inside = false
		case inside:
			name, text := d.cells(strings.Fields(line))
			if text == "" {
				continue
			}
			value, err := strconv.ParseFloat(text, 64)
			if err != nil || math.IsNaN(value) {
				return s, fmt.Errorf("line %d: expected a variable and its value, found %.40q", number, line)
			}
			s.Values = append(s.Values, Value{name, len(s.Values) + 1, value, number})
		}
	}
	switch {
	case lines.Err() != nil:
		return s, lines.Err()
	case d == nil:
		return s, errors.New("not a solution file of HiGHS, CBC, SCIP, GLPK, lp_solve or Gurobi")
	case !found:
		return s, fmt.Errorf("this %s file holds no solution", d.solver)
	}
	return s, nil
}
