//go:build unix

package main

import (
	"fmt"
	"log"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A networkCell is a line of a reference table that has a file, k and two limits.
type networkCell struct {
	file            string // within the reference data
	k               int
	atLeast, atMost int               // 0 where the table has none
	columns         map[string]string // all of them, by name
}

func networkCells(table string) (all []networkCell) {
	lines := strings.Split(strings.TrimRight(string(must(os.ReadFile(shared("reference", table)))), "\n"), "\n")
	names := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		columns := map[string]string{}
		for i, field := range strings.Split(line, "\t") {
			columns[names[i]] = field
		}
		number := func(name string) int { return must(strconv.Atoi("0" + columns[name])) }
		all = append(all, networkCell{columns["file"], number("k"), number("at_least"), number("at_most"), columns})
	}
	return all
}

func (c networkCell) String() string {
	name := strings.TrimSuffix(path.Base(c.file), ".gz")
	return strings.TrimSpace(fmt.Sprintf("%s k=%d %s", strings.TrimSuffix(name, path.Ext(name)), c.k, c.columns["flags"]))
}

// args returns the arguments of a kclub command on the cell.
func (c networkCell) args(command string, flags ...string) []string {
	return slices.Concat([]string{command, shared(c.file), "-k", strconv.Itoa(c.k), "--json"}, strings.Fields(c.columns["flags"]), flags)
}

// solveWith runs a program once on the cell, and holds its answer against the table.
func (c networkCell) solveWith(program, limit string, flags ...string) answer {
	r := once(program, c.args("solve", append(flags, "--time-limit", limit)...)...)
	a := decode[answer](r)
	a.run = r
	if a.Bound < c.atLeast || c.atMost > 0 && a.Size > c.atMost {
		log.Panicf("bench: %v: %v contradicts the reference", c, a)
	}
	return a
}

// openNetworks gives a minute to each problem that the release leaves open.
func openNetworks(*bench) { frontier("60s") }

// longNetworks gives the same problems ten minutes each.
func longNetworks(*bench) { frontier("10m") }

func frontier(limit string) {
	header("problem", "release, in a minute", "kclub", "time", "memory", "part of the gap left", "bound over club")
	total, all := 0.0, networkCells("frontier.tsv")
	for _, c := range all {
		a := c.solveWith(kclub, limit)
		left := float64(a.Bound-a.Size) / float64(c.atMost-c.atLeast)
		total += left
		row(c.String(), fmt.Sprint(c.atLeast, " to ", c.atMost), a.String(), seconds(a.seconds), megabytes(a.memory),
			figure(left), ratio(float64(a.Bound)/float64(a.Size)))
	}
	fmt.Printf("\nOn average %s of the gap is left.\n", figure(total/float64(len(all))))
}

// slowCells are those that the release proves, but only after seconds.
func slowCells(b *bench) {
	header("cell", "optimum", "release", "kclub", "ratio", "release's memory", "kclub's")
	for _, c := range []networkCell{
		{file: "networks/enron-konect.edges.gz", k: 3},
		{file: "networks/p2p-Gnutella04.txt.gz", k: 4},
		{file: "graphs/hep-th.graph", k: 7},
		{file: "graphs/phat-200-0.15-0.15-1.clq", k: 2},
		{file: "graphs/phat-200-0.15-0.15-2.clq", k: 2},
	} {
		old := c.solveWith(b.released(), "3m")
		c.atLeast, c.atMost = old.Size, old.Bound
		now := c.solveWith(kclub, "3m")
		row(c.String(), now.String(), old.time(), now.time(), times(old.seconds/now.seconds), megabytes(old.memory), megabytes(now.memory))
	}
}

// publishedCells has a line for each cell that took its authors a second, or that
// they left open, and counts the rest.
func publishedCells(*bench) {
	header("cell", "published", "their time, on their machine", "kclub", "time", "source")
	solved, proved := 0, 0
	for _, c := range networkCells("published.tsv") {
		a := c.solveWith(kclub, "60s")
		published, theirs := fmt.Sprint("at least ", c.atLeast), must(strconv.ParseFloat("0"+c.columns["seconds"], 64))
		if c.atLeast == c.atMost {
			published = strconv.Itoa(c.atLeast)
			solved++
			if a.proved() {
				proved++
			}
		}
		if theirs < 1 && c.atLeast == c.atMost && a.proved() {
			continue
		}
		took := ""
		if theirs > 0 {
			took = seconds(theirs)
		}
		source, _, _ := strings.Cut(c.columns["source"], ", Table")
		row(c.String(), published, took, a.String(), seconds(a.seconds), source)
	}
	fmt.Printf("\nOf the %d cells that the papers solve, kclub proves %d.\n", solved, proved)
}
