package backends_test

import (
	"context"
	"fmt"
	"log"

	"github.com/kclub/kclub/backends"
	"github.com/kclub/kclub/backends/highs"
	"github.com/kclub/kclub/model"
)

// A solver comes from the Open of a subpackage, such as highs.
func Example() {
	solver, err := highs.Open()
	if err != nil {
		log.Print(err) // it says how to install HiGHS
		return
	}
	m := &model.Model{
		Blocks: []model.Block{{Letter: 'x', Count: 2, Integer: true, Cost: 1}},
		Rows:   model.List(model.Row{Terms: []model.Term{{Var: 0, Coef: 1}, {Var: 1, Coef: 1}}, RHS: 1}),
	}
	result, err := solver.Solve(context.Background(), m, backends.Options{})
	fmt.Println(result.Status, result.Objective, err)
}

func ExampleResult_WholeBound() {
	fmt.Println(backends.Result{Bound: 17.9999999}.WholeBound(), backends.Result{Bound: 17.9}.WholeBound())
	// Output: 18 17
}
