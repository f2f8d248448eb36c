package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/kclub/kclub"
	"github.com/kclub/kclub/formulate"
	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/heur"
	"github.com/kclub/kclub/instances"
	"github.com/kclub/kclub/internal/draw"
)

type solveJob struct {
	source
	constraints
	opt                     kclub.Options
	k                       int
	limit                   timeLimit
	verbose                 bool
	proof, members, picture string
}

func solveCommand(c *console) *cli.Command {
	j := &solveJob{source: source{console: c}}
	o := &j.opt
	o.Search, o.Limit = kclub.Tuned, 1000
	return &cli.Command{
		Name: "solve", Usage: "find a maximum k-club, and prove that it is one", UsageText: "kclub solve GRAPH -k K [flags]",
		Description: "Examples:\n  kclub solve friends.csv -k 2 --members club.csv --draw club.svg\n  kclub solve karate -k 3 --backend highs --formulation chain --cross-check",
		Action:      j.run,
		Flags: j.source.flags(slices.Concat([]cli.Flag{
			kFlag(&j.k),
			backendFlag(&o.Backend),
			formulationFlag(&o.Formulation),
			toggle(&o.Strengthen, "strengthen", "add far-set rows, and independent-set rows at k=2, to a named formulation"),
			oneOf(kclub.Searches()...).flag(&o.Search, "search", "the native `SEARCH`"),
			startFlag(&o.Start),
			toggle(&o.CrossCheck, "cross-check", "solve again with another backend, and exit 1 if the two disagree"),
			toggle(&o.NoReduce, "no-reduce", "neither peel the graph nor split it into subproblems"),
			j.limit.flag("stop after `TIME`, such as 90s, with the best club and bound"),
			threadsFlag(&o.Threads),
			toggle(&o.All, "all", "list every maximum club, and who is in all of them"),
			atLeast(0).flag(&o.Limit, "limit", "with --all, list at most `N` clubs; 0 for no limit"),
			atLeast(1).flag(&o.Top, "top", "find `N` disjoint clubs, each the largest in what is left"),
			kind[kclub.Shard]{parse: parseShard}.flag(&o.Shard, "shard", "solve share `I/N` of the subproblems, for kclub merge"),
			words().flag(&j.proof, "proof", "write a certificate of optimality to `FILE`"),
			words().flag(&j.members, "members", "write the members as a table to `FILE.csv`"),
			words().flag(&j.picture, "draw", "draw the club among its neighbours in `FILE.svg`"),
			toggle(&j.verbose, "verbose", "show the MIP solver's log and rounds"),
			c.jsonFlag(),
		}, j.constraints.flags(), incFlags(&o.Heuristic))...),
	}
}

func backendFlag(to *kclub.Backend) cli.Flag {
	*to = kclub.Auto
	return oneOf(kclub.BackendNames()...).flag(to, "backend", "the `BACKEND` that proves the bound")
}

func formulationFlag(to *formulate.Name) cli.Flag {
	*to = kclub.AutoFormulation
	return oneOf(append([]formulate.Name{*to}, formulate.Names()...)...).flag(to, "formulation", "the integer program, `F`")
}

func startFlag(to *heur.Method) cli.Flag {
	*to = heur.Best
	return oneOf(append(heur.Methods(), kclub.NoStart)...).flag(to, "start", "the heuristic `H` that finds the first club")
}

func threadsFlag(to *int) cli.Flag {
	return atLeast(1).flag(to, "threads", "use `N` threads, not one a core; with 1, a run is repeatable")
}

func parseShard(text string) (shard kclub.Shard, err error) {
	index, count, _ := strings.Cut(text, "/")
	if shard.Index, err = atLeast(1).parse(index); err == nil {
		shard.Count, err = atLeast(shard.Index).parse(count)
	}
	if err != nil {
		return shard, errors.New("it must be I/N with 1 <= I <= N, such as 3/8")
	}
	return shard, nil
}

func (j *solveJob) run(c *cli.Context) error {
	began := time.Now()
	ctx, cancel := j.limit.start(c.Context)
	defer cancel()
	var proof, members, picture *output
	j.protect(c.Args().Slice()...)
	if err := j.createAll([]string{j.proof, j.members, j.picture}, &proof, &members, &picture); err != nil {
		return err
	}
	in, err := j.readOperand(ctx, c)
	if _, ok := errors.AsType[unread](err); ok {
		j.note(err.Error())
		return j.report(j.nothingRead(ctx), time.Since(began))
	} else if err != nil {
		return err
	}
	reading := time.Since(began)

	opt, err := j.options(in.Graph, proof)
	if err != nil {
		return err
	}
	result, err := kclub.Solve(ctx, in.Graph, j.k, opt)
	if result == nil {
		return err
	}
	if proof != nil && result.ProofWritten {
		err = cmp.Or(err, commit(proof))
	} else if proof != nil && err == nil {
		j.note("warning: no proof was written, since the search did not finish")
	}
	if result.Size > 0 {
		err = cmp.Or(err,
			members.fill(func(w io.Writer) error { return kclub.WriteMembers(w, in.Graph, result.Clubs()...) }),
			picture.fill(func(w io.Writer) error { return drawClub(c.Context, w, in, result) }))
	} else if members != nil || picture != nil {
		j.note("warning: there is no club, so no table or picture was written")
	}
	return cmp.Or(err, j.report(result, reading))
}

func (j *solveJob) options(g *graph.Graph, proof *output) (opt kclub.Options, err error) {
	opt = j.opt
	opt.Require, opt.Exclude, err = j.find(g)
	if proof != nil {
		opt.Proof = proof
	}
	if j.verbose {
		opt.Log = j.console
	}
	if j.verbose || opt.Formulation == formulate.Cut {
		opt.Round = j.round
	}
	if j.columns > 0 {
		opt.Progress = func(p kclub.Progress) {
			j.progress(fmt.Sprintf("%s: best %d, bound %d, gap %s, %d nodes, %s",
				p.Phase, p.Size, p.UpperBound, gap(p.Size, p.UpperBound), p.Nodes, duration(p.Elapsed.Seconds())))
		}
	}
	return opt, err
}

// nothingRead is the result of a solve that was stopped before it had a graph.
// The only bound is that on any graph.
func (j *solveJob) nothingRead(ctx context.Context) *kclub.Result {
	return &kclub.Result{
		Version: kclub.ResultVersion, K: j.k, Backend: j.opt.Backend, Status: kclub.StatusOf(ctx),
		UpperBound: instances.MaxVertices, Members: kclub.Members{Club: []string{}},
	}
}

func (j *solveJob) report(r *kclub.Result, reading time.Duration) error {
	r.Times = slices.Insert(r.Times, 0, kclub.PhaseTime{Phase: kclub.Reading, Seconds: reading.Seconds()})
	r.Seconds += reading.Seconds()
	return report(j.console, r, func() { j.result(r) })
}

// drawClub draws even after Ctrl-C: a picture's size is capped, and so is its time.
func drawClub(ctx context.Context, w io.Writer, in *instances.Instance, r *kclub.Result) error {
	kind := "A"
	if r.Status == kclub.Optimal && len(r.Require)+len(r.Exclude) == 0 {
		kind = "A maximum"
	}
	return draw.Club(context.WithoutCancel(ctx), w, in.Graph, r.Vertices, fmt.Sprintf("%s %d-club of %s", kind, r.K, filepath.Base(in.Name)))
}
