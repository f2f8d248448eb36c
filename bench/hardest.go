//go:build unix

package main

import (
	"fmt"
	"os"
)

// miplib takes about half an hour, and its proof some gigabytes of temporary space.
func miplib(b *bench) {
	c := networkCell{file: "networks/miplib-2club200v15p5scn.clq.gz", k: 2}
	early, before, now := c.solveWith(kclub, "10s"), c.solveWith(b.released(), "1h"), c.solveWith(kclub, "1h")
	header("after 10 s", "optimum", release, "now", "times faster")
	row(early.String(), now.String(), before.time(), now.time(), times(before.seconds/now.seconds))
	fmt.Println()
	proofHeader()
	b.proofRow(c, now)
}

// hardProofs has the hardest reference networks, and those whose optima no paper has.
func hardProofs(b *bench) {
	proofHeader()
	for _, c := range []networkCell{
		{file: "graphs/astro-ph.graph", k: 4},
		{file: "networks/socfb-MIT.mtx.gz", k: 3},
		{file: "networks/soc-douban.mtx.gz", k: 4},
		{file: "graphs/cond-mat-2005.graph", k: 4},
		{file: "networks/cond-mat-2003.clq.gz", k: 4},
		{file: "networks/soc-Epinions1.edges.gz", k: 3},
	} {
		b.proofRow(c, c.solveWith(kclub, "1h"))
	}
}

func proofHeader() {
	header("problem", "optimum", "solve", "with a proof", "ratio", "its size", "its check", "over the writing")
}

func (b *bench) proofRow(c networkCell, plain answer) {
	file := b.file("proof")
	written := c.solveWith(kclub, "1h", "--proof", file)
	checked := once(kclub, c.args("verify", "--proof", file)...) // a refusal ends the run
	row(c.String(), written.String(), plain.time(), written.time(), times(written.seconds/plain.seconds),
		megabytes(float64(must(os.Stat(file)).Size())), seconds(checked.seconds), times(checked.seconds/written.seconds))
}
