//go:build unix

package main

import (
	"fmt"
	"log"
	"os"
	"slices"
	"strconv"
	"strings"
)

// A weighed answer is a run of solve on any variant.
type weighed struct {
	run
	Status    string
	Objective float64
	Bound     float64 `json:"objective_bound"`
}

func solveVariant(limit string, args ...string) weighed {
	r := measureBriefly(kclub, slices.Concat([]string{"solve", "--json", "--time-limit", limit}, args)...)
	a := decode[weighed](r)
	a.run = r
	return a
}

func (a weighed) proved() bool { return a.Status == "optimal" }

func (a weighed) String() string {
	if a.proved() {
		return fmt.Sprintf("%.0f, proved", a.Objective)
	}
	return fmt.Sprintf("%.0f to %.0f", a.Objective, a.Bound)
}

// A tolerantCell is a line of the table of Lu, Salemi, Balasundaram and Buchanan (2022).
type tolerantCell struct {
	file, k, variant, parameter string
	atLeast                     float64
	solved                      bool
	seconds                     float64 // as published
}

func tolerantCells() (all []tolerantCell) {
	lines := slices.Collect(strings.Lines(string(must(os.ReadFile(shared("reference", "fault-tolerant.tsv"))))))
	for _, line := range lines[1:] {
		f := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		number := func(text string) float64 { return must(strconv.ParseFloat("0"+text, 64)) }
		all = append(all, tolerantCell{f[0], f[1], f[2], f[3], number(f[4]), f[4] == f[5], number(f[6])})
	}
	return all
}

func (c tolerantCell) String() string {
	name := strings.TrimSuffix(strings.TrimPrefix(c.file, "graphs/"), ".graph")
	return fmt.Sprintf("%s k=%s, %s %s", name, c.k, c.variant, c.parameter)
}

func (c tolerantCell) solve(limit string) weighed {
	return solveVariant(limit, shared(c.file), "-k", c.k, "--"+c.variant, c.parameter)
}

func tolerant(*bench) {
	var total, published, memory, longest float64
	var matched, count int
	var slowest tolerantCell
	for _, c := range tolerantCells() {
		if !c.solved {
			continue
		}
		a := c.solve("60s")
		if a.Objective > c.atLeast || a.Bound < c.atLeast {
			log.Panicf("bench: %v: %v contradicts the paper", c, a)
		}
		count++
		if a.proved() {
			matched++
		}
		if a.seconds > longest {
			longest, slowest = a.seconds, c
		}
		total, published, memory = total+a.seconds, published+c.seconds, max(memory, a.memory)
	}
	header("proved, and as published", "all together", "published, for Gurobi on 32 cores", "longest", "most memory")
	row(fmt.Sprintf("%d of %d", matched, count), seconds(total), seconds(published), fmt.Sprintf("%s (%v)", seconds(longest), slowest), megabytes(memory))
}

// tolerantAgainstRelease solves each problem once with each command, by turns. One that
// reaches the limit counts with that time.
func tolerantAgainstRelease(b *bench) {
	var table, atThree []tolerantCell
	for _, c := range tolerantCells() {
		if c.solved {
			table = append(table, c)
		}
		if c.parameter == "2" {
			c.parameter = "3"
			atThree = append(atThree, c)
		}
	}
	header("problems", release, "proved", "now", "proved", "times faster")
	compare := func(name string, cells ...tolerantCell) {
		var total [2]float64
		var proved [2]int
		for _, c := range cells {
			for i, program := range []string{b.released(), kclub} {
				a := networkCell{file: c.file, k: must(strconv.Atoi(c.k))}.solveWith(program, "3m", "--"+c.variant, c.parameter)
				total[i] += a.seconds
				if a.proved() {
					proved[i]++
				}
			}
		}
		row(name, seconds(total[0]), strconv.Itoa(proved[0]), seconds(total[1]), strconv.Itoa(proved[1]), times(total[0]/total[1]))
	}
	compare(fmt.Sprintf("the table's %d", len(table)), table...)
	compare(fmt.Sprintf("its graphs at parameter 3, %d", len(atThree)), atThree...)
	large := tolerantCell{file: "graphs/astro-ph.graph", k: "3", variant: "robust", parameter: "2"}
	compare(large.String(), large)
}

func tolerantOpen(*bench) {
	header("cell", "published", "kclub", "time")
	for _, c := range tolerantCells() {
		if !c.solved {
			a := c.solve("10m")
			row(c.String(), fmt.Sprintf("at least %.0f", c.atLeast), a.String(), seconds(a.seconds))
		}
	}
}

// withWeights solves a cell as it is, and with the weight (i mod period) + 1 for the vertex at position i.
func (b *bench) withWeights(c cell, period int) (plain, weighted weighed) {
	table := []byte("id,weight\n")
	for i := 1; i <= c.vertices; i++ {
		table = fmt.Appendf(table, "%d,%d\n", i, i%period+1)
	}
	must(0, os.WriteFile(b.file("weights.csv"), table, 0o600))
	graph := []string{c.path(), "-k", strconv.Itoa(c.k)}
	return solveVariant("60s", graph...), solveVariant("60s", append(graph, "--nodes", b.file("weights.csv"), "--vertex-weight", "weight")...)
}

// unitWeights gives every vertex the weight 1, which changes nothing but the way through the code.
func unitWeights(b *bench) {
	const notable = 0.1 // seconds
	var plainTotal, total float64
	var slowest worst
	count := 0
	for _, c := range reference() {
		if c.optimum == 0 && c != find("astro-ph", 4) {
			continue
		}
		plain, a := b.withWeights(c, 1)
		if !a.proved() || a.Objective != plain.Objective {
			log.Panicf("bench: %v: %v with weights, and %v without", c, a, plain)
		}
		plainTotal, total, count = plainTotal+plain.seconds, total+a.seconds, count+1
		if a.seconds > notable {
			slowest.see(a.seconds/plain.seconds, c)
		}
	}
	header("problems", "plain", "with weights of 1", "ratio", "the worst that takes over 0.1 s")
	row(strconv.Itoa(count), seconds(plainTotal), seconds(total), ratio(total/plainTotal), fmt.Sprintf("%s (%v)", ratio(slowest.value), slowest.where))
}

// weights gives the vertex at position i the weight (i mod 200) + 1, as is usual
// for weighted cliques.
func weights(b *bench) {
	const period = 200
	const notable = 2 // seconds
	var ratios []float64
	proved := 0
	header("cell, if over 2 s", "weight", "time", "plain time")
	for _, c := range reference() {
		if !c.real() {
			continue
		}
		plain, a := b.withWeights(c, period)
		ratios = append(ratios, a.seconds/plain.seconds)
		if a.proved() {
			proved++
		}
		if a.seconds > notable {
			row(c.String(), a.String(), seconds(a.seconds), seconds(plain.seconds))
		}
	}
	fmt.Printf("\n%d of %d proved. The median time is %s the plain one.\n\n", proved, len(ratios), times(median(ratios)))

	header("twitch-ENGB by views", "weight", "time")
	for _, k := range []string{"2", "3"} {
		a := solveVariant("60s", shared("networks", "twitch-ENGB.csv.gz"), "-k", k,
			"--nodes", shared("networks", "twitch-ENGB.nodes.csv.gz"), "--node-id", "new_id", "--vertex-weight", "views")
		row("k="+k, a.String(), seconds(a.seconds))
	}
}

func directed(*bench) {
	header("network", "k=2", "k=3", "k=4")
	for _, file := range []string{
		"email-Eu-core.txt.gz", "wiki-Vote.txt.gz", "soc-sign-bitcoinalpha.csv.gz", "soc-sign-bitcoinotc.csv.gz",
		"p2p-Gnutella04.txt.gz", "p2p-Gnutella08.txt.gz",
	} {
		name, _, _ := strings.Cut(file, ".")
		line := []string{name}
		for _, k := range []string{"2", "3", "4"} {
			a := solveVariant("60s", shared("networks", file), "-k", k, "--directed")
			line = append(line, fmt.Sprintf("%v, %s", a, seconds(a.seconds)))
		}
		row(line...)
	}
}
