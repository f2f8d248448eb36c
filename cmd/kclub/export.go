package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kclub/kclub"
	"github.com/kclub/kclub/formulate"
	"github.com/kclub/kclub/model"
)

type exportJob struct {
	source
	constraints
	opt              kclub.ExportOptions
	k                int
	limit            timeLimit
	dryRun           bool
	model, startFile string
}

func exportCommand(c *console) *cli.Command {
	j := &exportJob{source: source{console: c}}
	o := &j.opt
	return &cli.Command{
		Name: "export", Usage: "write the integer program as an LP or MPS file", UsageText: "kclub export GRAPH -k K -o FILE [flags]",
		Description: "Example:\n  kclub export karate -k 3 --formulation chain -o model.lp --start-file start.sol\n  highs model.lp --read_solution_file start.sol",
		Action:      j.run,
		Flags: j.source.flags(slices.Concat([]cli.Flag{
			kFlag(&j.k),
			outputFlag(&j.model, "write the model to `FILE`; .gz compresses it"),
			formulationFlag(&o.Formulation),
			oneOf(model.Formats()...).flag(&o.Format, "format", "the `FORMAT`, if not mps for *.mps and otherwise lp"),
			toggle(&o.Relax, "relax", "write the linear relaxation"),
			toggle(&o.Reduce, "reduce", "model only the vertices that peeling leaves; the optimum is the same"),
			toggle(&o.Strengthen, "strengthen", "add far-set rows, and independent-set rows at k=2"),
			toggle(&j.dryRun, "dry-run", "report the size, and write nothing"),
			startFlag(&o.Start),
			words().flag(&j.startFile, "start-file", "write the start club to `FILE`, as a feasible point"),
			oneOf(model.StartFormats()...).flag(&o.StartFormat, "start-format", "the `SOLVER` that is to read it, if not gurobi for *.mst and otherwise highs"),
			j.limit.flag("give up after `TIME`, such as 90s"),
			c.jsonFlag(),
		}, j.constraints.flags())...),
	}
}

// extension returns that of a name, in lower case and past any .gz.
func extension(name string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
}

func (j *exportJob) settle() error {
	switch {
	case j.model == "" && !j.dryRun:
		return errors.New("export needs -o FILE, or --dry-run")
	case j.opt.StartFormat != "" && j.startFile == "":
		return errors.New("--start-format needs --start-file")
	case j.opt.StartFormat == "" && extension(j.startFile) == ".mst":
		j.opt.StartFormat = model.StartGurobi
	}
	if j.opt.Format == "" && extension(j.model) == ".mps" {
		j.opt.Format = model.MPS
	}
	if j.opt.Formulation == formulate.Cut {
		j.opt.Round = j.round
	}
	if j.dryRun {
		j.model, j.startFile = "", ""
	}
	return nil
}

func (j *exportJob) run(c *cli.Context) error {
	if err := j.settle(); err != nil {
		return err
	}
	ctx, cancel := j.limit.start(c.Context)
	defer cancel()
	in, err := j.readOperand(ctx, c)
	if err != nil {
		return err
	}
	if j.opt.Require, j.opt.Exclude, err = j.find(in.Graph); err != nil {
		return err
	}
	var file, start *output
	if err := j.createAll([]string{j.model, j.startFile}, &file, &start); err != nil {
		return err
	}
	w := io.Discard
	if file != nil {
		w = file
	}
	if start != nil {
		j.opt.StartFile = start
	}
	exported, err := kclub.Export(ctx, w, in.Graph, j.k, j.opt)
	if err == nil {
		err = commit(file, start)
	}
	if err != nil {
		return stopped(err, "no file was written")
	}
	for _, warning := range exported.Warnings {
		j.note("note: " + warning)
	}
	return report(j.console, exported, func() { j.text(exported) })
}

func (j *exportJob) text(e *kclub.Exported) {
	j.field("model", fmt.Sprintf("%s for k=%d, on %s", e.Formulation, j.k, vertices(e.Vertices)))
	j.reduction(e.Reduction)
	j.field("variables", strconv.Itoa(e.Variables))
	j.field("rows", strconv.Itoa(e.Rows))
	j.field("nonzeros", strconv.Itoa(e.Nonzeros))
	name := j.model
	if j.dryRun {
		name = "not written"
	}
	j.field("file", fmt.Sprintf("%s (%d bytes of %s)", name, e.Bytes, e.Format))
	if j.startFile != "" {
		j.field("start", fmt.Sprintf("%s (%s, %s)", j.startFile, e.Start.Method, vertices(e.Start.Size)))
	}
}
