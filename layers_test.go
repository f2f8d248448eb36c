package kclub_test

import (
	"cmp"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// layers has each package's place. One may import only those below it.
func layers() map[string]int {
	return map[string]int{
		"internal/atomicfile": 0, "internal/bitset": 0, "internal/datadir": 0, "internal/table": 0,
		"graph": 1, "model": 1,
		"backends": 2, "instances": 2, "internal/clique": 2, "internal/dense": 2, "internal/small": 2, "internal/incumbent": 2,
		"backends/internal/native": 3, "internal/reduce": 3,
		"backends/highs": 4, "backends/lpsolve": 4, "internal/local": 4,
		"formulate": 5, "heur": 5,
		"internal/exact": 6, "internal/mip": 6, "internal/proof": 6,
		"internal/cover": 7,
		".":              8,
		"internal/draw":  9, "internal/study": 10,
		"cmd/kclub": 11, "internal/bench": 11,
	}
}

// strangers has what a package must know nothing of, even indirectly.
func strangers() map[string][]string {
	solving := []string{"internal/exact", "internal/reduce", "internal/dense", "internal/small", "internal/bitset", "heur"}
	return map[string][]string{
		"model": {"graph"}, "graph": {"model", "internal/bitset"}, "backends/highs": {"graph"}, "backends/lpsolve": {"graph"},
		"instances": {"model", "internal/reduce"}, "heur": {"model"}, "formulate": {"backends"},
		"internal/exact": {"model", "backends"}, "internal/mip": {"internal/exact"}, "internal/proof": solving,
		".": {"internal/draw"},
	}
}

func TestLayers(t *testing.T) {
	const module = "github.com/kclub/kclub"
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	forTests := []string{"backends/backendtest", "internal/oracle", "internal/testenv", "internal/testenv/sample"}
	for line := range strings.Lines(string(out)) {
		var ours []string
		for path := range strings.FieldsSeq(line) {
			if rest, is := strings.CutPrefix(path, module); is {
				ours = append(ours, cmp.Or(strings.TrimPrefix(rest, "/"), "."))
			}
		}
		if slices.Contains(forTests, ours[0]) {
			continue
		}
		layer, placed := layers()[ours[0]]
		if !placed {
			t.Errorf("%s has no layer", ours[0])
		}
		for _, used := range ours[1:] {
			if below, placed := layers()[used]; !placed || below >= layer || slices.Contains(strangers()[ours[0]], used) {
				t.Errorf("%s must not depend on %s", ours[0], used)
			}
		}
	}
}
