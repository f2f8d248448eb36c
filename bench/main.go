//go:build unix

// Bench measures bin/kclub beside its baselines, and prints the tables of
// docs/performance.md. Run it through `make bench`, on a quiet machine. Its
// arguments name the parts to run; with none it runs them all.
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
)

type part struct {
	name  string
	needs need
	run   func(*bench)
}

// A need says where a part gets its graphs.
type need int

const (
	generated need = iota // it leaves out any line that needs the reference data
	data
)

func parts() []part {
	return []part{
		{"cells", data, cells}, {"release", data, againstRelease}, {"yardstick", data, yardstick}, {"pulp", data, pulp},
		{"scale", generated, scale}, {"threads", generated, threads}, {"stop", generated, stop}, {"resume", generated, resume},
		{"tolerant", data, tolerant}, {"tolerant-open", data, tolerantOpen}, {"tolerant-release", data, tolerantAgainstRelease},
		{"weights", data, weights}, {"unit-weights", data, unitWeights}, {"directed", data, directed},
		{"triangles", data, triangles}, {"side", data, sideConstraints},
		{"waves", data, waves}, {"waves-open", data, wavesOpen}, {"lengths", data, lengths},
		{"export", data, export}, {"read-model", data, readModel}, {"solver", data, outsideSolver}, {"dense-export", generated, denseExport},
		{"mip", data, mipCells}, {"mip-release", data, mipAgainstRelease}, {"backends", data, mipBackends},
		{"auto", data, autoFormulation}, {"strengthen", data, strengthen}, {"inequalities", data, inequalities},
		{"separator", generated, pythonSeparator}, {"closure", data, closures},
		{"audit", generated, audits}, {"proofs", data, proofs}, {"checks", generated, proofChecks},
		{"heur", data, heuristic}, {"clubs", data, maximalClubs}, {"cliques", data, cliques}, {"covers", data, covers},
		{"distinct", data, distinctClubs}, {"cover-stop", generated, stoppedCovers},
		{"facets", data, facetLists}, {"facet-survey", generated, facetSurveys}, {"facet-check", data, facetChecks},
		{"rewire", data, rewirings}, {"read", generated, reading}, {"python", generated, python},
		{"shapes", generated, easyShapes}, {"slow", data, slowCells}, {"published", data, publishedCells},
		{"networks", data, openNetworks}, {"networks-long", data, longNetworks},
		{"hard-proofs", data, hardProofs}, {"miplib", data, miplib},
	}
}

func main() {
	log.SetFlags(0)
	var names []string
	for _, p := range parts() {
		names = append(names, p.name)
	}
	wanted := os.Args[1:]
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			log.Fatalf("bench: no part %q; there are: %s", name, strings.Join(names, " "))
		}
	}
	if len(wanted) == 1 {
		b := &bench{scratch: must(os.MkdirTemp("", "kclub-bench-"))}
		defer os.RemoveAll(b.scratch)
		fmt.Printf("\n## %s\n\n", wanted[0])
		p := parts()[slices.Index(names, wanted[0])]
		if p.needs == data && !haveData() {
			fmt.Printf("Left out: it needs the reference data, which is not in %s. See docs/performance.md.\n", shared())
			return
		}
		p.run(b)
		return
	}
	// Each part gets a process of its own, as a child inherits its parent's peak memory.
	fmt.Printf("%s/%s, %d cores, %s\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	for _, name := range names {
		if len(wanted) == 0 || slices.Contains(wanted, name) {
			self := exec.Command(must(os.Executable()), name)
			self.Stdout, self.Stderr = os.Stdout, os.Stderr
			must(0, self.Run())
		}
	}
}

// must ends the run at an error: no figure is better than a wrong one.
func must[T any](value T, err error) T {
	if err != nil {
		log.Panicf("bench: %v", err)
	}
	return value
}

func header(columns ...string) {
	row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func seconds(s float64) string {
	if s < 0.1 {
		return figure(1000*s) + " ms"
	}
	return figure(s) + " s"
}

func megabytes(bytes float64) string { return figure(bytes/1e6) + " MB" }

func times(ratio float64) string { return figure(ratio) + "×" }

// figure gives two or three digits, and never an exponent.
func figure(x float64) string {
	switch {
	case x < 1:
		return fmt.Sprintf("%.2f", x)
	case x < 100:
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.0f", x)
}
