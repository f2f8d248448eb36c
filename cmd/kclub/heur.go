package main

import (
	"fmt"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/kclub/kclub/heur"
	"github.com/kclub/kclub/internal/study"
)

type heurJob struct {
	source
	opt     heur.Options
	methods []heur.Method
	k       int
	limit   timeLimit
}

func heurCommand(c *console) *cli.Command {
	j := &heurJob{source: source{console: c}, limit: timeLimit(time.Minute)}
	return &cli.Command{
		Name: "heur", Usage: "compare the heuristics", UsageText: "kclub heur GRAPH -k K [--method H]... [flags]",
		Description: "Example:\n  kclub heur karate -k 3 --method constellation --method drop",
		Action:      j.run,
		Flags: j.flags(append([]cli.Flag{
			kFlag(&j.k),
			oneOf(heur.Methods()...).list(&j.methods, "method", "run `H`, not all; may be repeated"),
			j.limit.flag("share `TIME` among the methods; 0 for no limit"),
			c.jsonFlag(),
		}, incFlags(&j.opt)...)...),
	}
}

func incFlags(opt *heur.Options) []cli.Flag {
	opt.P, opt.Q = 1, 1
	return []cli.Flag{
		seedFlag(&opt.Seed, "the `SEED` of the heuristics that draw at random"),
		atLeast(1).flag(&opt.P, "p", "inc tries `P` times from each vertex in a pass"),
		atLeast(1).flag(&opt.Q, "q", "inc makes `Q` passes"),
	}
}

func (j *heurJob) run(c *cli.Context) error {
	ctx, cancel := j.limit.start(c.Context)
	defer cancel()
	in, err := j.readOperand(ctx, c)
	if err != nil {
		return err
	}
	if j.methods == nil {
		j.methods = heur.Methods()
	}
	done := 0
	comparison, err := study.Compare(ctx, in.Graph, j.k, j.methods, j.opt, func(method heur.Method) {
		j.progressBar(done, len(j.methods), string(method))
		done++
	})
	if err != nil {
		return err
	}
	return report(j.console, comparison, func() { j.text(comparison) })
}

func (j *heurJob) text(c *study.Comparison) {
	rows, best := [][]string{{"method", "size", "gap", "time", "status"}}, c.Results[0]
	for _, r := range c.Results {
		rows = append(rows, []string{string(r.Method), strconv.Itoa(r.Size), gap(r.Size, c.Bound), duration(r.Seconds), string(r.Status)})
		if r.Note != "" {
			j.note("warning: " + r.Note)
		}
		if r.Size > best.Size {
			best = r
		}
	}
	j.table(rows)
	bound := "the size of a maximum %d-clique"
	if !c.Exact {
		bound = "at least " + bound
	}
	fmt.Fprintln(j.out)
	j.field("upper bound", fmt.Sprintf("%d, "+bound, c.Bound, c.K))
	j.labels("largest club", best.Club)
}
