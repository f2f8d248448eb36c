package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kclub/kclub"
	"github.com/kclub/kclub/graph"
)

type verifyJob struct {
	source
	k                     int
	club, solution, proof string
	optimal               bool
	limit                 timeLimit
}

// A verification is the report of verify. A null is what was not decided.
type verification struct {
	K       int   `json:"k"`
	Valid   *bool `json:"valid"`
	Optimal *bool `json:"optimal"`
	kclub.Members
	Status     kclub.Status   `json:"status,omitempty"` // of the search for a larger club
	UpperBound int            `json:"upper_bound,omitempty"`
	Larger     *kclub.Members `json:"larger,omitempty"`
	FarPair    []string       `json:"far_pair,omitempty"`
	Reason     string         `json:"reason,omitempty"`
}

func verifyCommand(c *console) *cli.Command {
	j := &verifyJob{source: source{console: c}}
	return &cli.Command{
		Name: "verify", Usage: "check a club, another solver's solution, or a proof",
		UsageText:   "kclub verify GRAPH -k K (--club FILE | --solution FILE | --proof FILE) [--optimal]",
		Description: "It exits 1 if the check fails. Example:\n  kclub export karate -k 2 -o model.lp\n  highs model.lp --solution_file model.sol\n  kclub verify karate -k 2 --solution model.sol --optimal",
		Action:      j.run,
		Flags: j.flags(
			kFlag(&j.k),
			words().flag(&j.club, "club", "check the labels in `FILE`, a table from --members, or a JSON result"),
			words().flag(&j.solution, "solution", "check the `FILE` that a solver wrote for an exported model"),
			words().flag(&j.proof, "proof", "replay the `FILE` from solve --proof"),
			toggle(&j.optimal, "optimal", "also prove that no club is larger, or show one"),
			j.limit.flag("leave it undecided after `TIME`, such as 90s"),
			c.jsonFlag(),
		),
	}
}

func (j *verifyJob) run(c *cli.Context) error {
	if given := slices.DeleteFunc([]string{j.club, j.solution, j.proof}, func(name string) bool { return name == "" }); len(given) != 1 {
		return errors.New("verify needs exactly one of --club, --solution and --proof")
	}
	ctx, cancel := j.limit.start(c.Context)
	defer cancel()
	in, err := j.readOperand(ctx, c)
	if err != nil {
		return err
	}
	v := &verification{K: j.k, Members: kclub.Members{Club: []string{}}}
	if j.proof != "" {
		err = j.checkProof(ctx, in.Graph, v)
	} else {
		err = j.checkSet(ctx, in.Graph, v)
	}
	if err != nil && !errors.Is(err, kclub.ErrCheckFailed) {
		return err
	} else if err != nil {
		v.Reason = strings.Replace(err.Error(), kclub.ErrCheckFailed.Error()+": ", "", 1)
	}
	return cmp.Or(err, report(j.console, v, func() { j.text(v) }))
}

func (j *verifyJob) checkProof(ctx context.Context, g *graph.Graph, v *verification) error {
	club, err := readFile(j.console, j.proof, func(r io.Reader) (kclub.Members, error) { return kclub.VerifyProof(ctx, g, j.k, r) })
	switch {
	case err == nil:
		v.Valid, v.Optimal, v.Members, v.Status, v.UpperBound = new(true), new(true), club, kclub.Optimal, club.Size
	case errors.Is(err, kclub.ErrCheckFailed):
		v.Valid = new(false)
	case ctx.Err() != nil:
		return stopped(ctx.Err(), "the proof is neither accepted nor refused")
	}
	return err
}

func (j *verifyJob) checkSet(ctx context.Context, g *graph.Graph, v *verification) error {
	read := kclub.ReadClub
	if j.solution != "" {
		read = kclub.ReadSolution
	}
	set, err := readFile(j.console, j.club+j.solution, func(r io.Reader) ([]graph.Vertex, error) { return read(r, g) })
	if err != nil {
		return err
	}
	v.Members, err = kclub.Verify(g, j.k, set)
	if far, ok := errors.AsType[*graph.FarPairError](err); ok {
		v.FarPair, v.Size, v.Club = []string{far.ULabel, far.VLabel}, len(set), g.Labels(set)
	}
	if v.Valid = new(err == nil); err != nil || !j.optimal {
		return err
	}
	best, err := kclub.VerifyOptimal(ctx, g, j.k, set)
	if best == nil {
		return err
	}
	v.Status, v.UpperBound = best.Status, best.UpperBound
	if best.Size > v.Size {
		v.Optimal, v.Larger, v.Status = new(false), &best.Members, ""
	} else if best.Status == kclub.Optimal {
		v.Optimal = new(true)
	}
	return err
}

func (j *verifyJob) text(v *verification) {
	if !*v.Valid {
		j.field("valid", "no: "+v.Reason)
		return
	}
	j.field("valid", fmt.Sprintf("yes: a %d-club of %s", v.K, vertices(v.Size)))
	j.labels("club", v.Club)
	switch {
	case v.Larger != nil:
		j.field("optimal", fmt.Sprintf("no: this %d-club has %s", v.K, vertices(v.Larger.Size)))
		j.labels("", v.Larger.Club)
	case v.Optimal != nil && j.proof != "":
		j.field("optimal", "yes: every step of the proof holds")
	case v.Optimal != nil:
		j.field("optimal", "yes: the native search rules out a larger one")
	case j.optimal:
		j.field("optimal", fmt.Sprintf("undecided (%s): the upper bound is %d", v.Status, v.UpperBound))
	}
}
