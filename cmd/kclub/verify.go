package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kclub/kclub"
	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/grace"
	"github.com/kclub/kclub/internal/proof"
	"github.com/kclub/kclub/problem"
)

type verifyJob struct {
	source
	problem        poser
	club, solution string
	proofs         []string
	optimal        bool
	limit          timeLimit
	claims         claimsJob
}

// A verification is the report of verify. A null is what was not decided.
type verification struct {
	K       int   `json:"k"`
	Valid   *bool `json:"valid"`
	Optimal *bool `json:"optimal"`
	kclub.Members
	Objective json.Number         `json:"objective"`
	Problem   problem.Description `json:"problem"`

	Status         kclub.Status    `json:"status,omitempty"` // of the search for a better club
	ObjectiveBound json.Number     `json:"objective_bound,omitempty"`
	UpperBound     int             `json:"upper_bound,omitempty"`
	Larger         *kclub.Members  `json:"larger,omitempty"`
	Window         *problem.Window `json:"window,omitempty"` // the first in which the set is a club
	Wave           string          `json:"wave,omitempty"`   // in which the pair is far
	FarPair        []string        `json:"far_pair,omitempty"`
	FarPairIDs     []string        `json:"far_pair_ids,omitempty"`
	Lost           []string        `json:"lost,omitempty"` // the members whose loss parts that pair
	LostIDs        []string        `json:"lost_ids,omitempty"`
	Reason         string          `json:"reason,omitempty"`
}

func verifyCommand(c *console) *cli.Command {
	j := &verifyJob{source: source{console: c}, problem: poser{windows: true}}
	return &cli.Command{
		Name: "verify", Usage: "check a club, another solver's solution, a proof, or a table of optima",
		UsageText:   "kclub verify GRAPH -k K (--club FILE | --solution FILE | --proof FILE) [--optimal]\nkclub verify --claims FILE.csv [--proofs DIR]",
		Description: "It exits 1 if the check fails. Example:\n  kclub export karate -k 2 -o model.lp\n  highs model.lp --solution_file model.sol\n  kclub verify karate -k 2 --solution model.sol --optimal",
		Before:      j.takeWaves,
		Action:      j.run,
		Flags: j.flags(append(slices.Concat(j.problem.flags(&j.source), j.claims.flags()),
			words().flag(&j.club, "club", "check the labels in `FILE`, a table from --members, or a JSON result"),
			words().flag(&j.solution, "solution", "check the `FILE` that a solver wrote for an exported model"),
			words().repeated(&j.proofs, "proof", "replay the `FILE` from solve --proof; repeat it for those of shards"),
			toggle(&j.optimal, "optimal", "also prove that no club is better, or show one"),
			j.limit.flag("leave it undecided after `TIME`, such as 90s"),
			c.jsonFlag(),
		)...),
	}
}

func (j *verifyJob) run(c *cli.Context) error {
	if j.claims.wanted() {
		return j.claims.run(c, &j.source, j.problem.variant, j.limit)
	}
	given := slices.DeleteFunc([]string{j.club, j.solution, strings.Join(j.proofs, "")}, func(name string) bool { return name == "" })
	if len(given) != 1 {
		return errors.New("verify needs exactly one of --club, --solution and --proof")
	}
	if err := j.problem.validate(); err != nil {
		return err
	}
	ctx, cancel := j.limit.start(c.Context)
	defer cancel()
	in, err := j.readOperand(ctx, c)
	if err != nil {
		return err
	}
	p, err := j.problem.pose(j.console, in.Graph)
	if err != nil {
		return err
	}

	v := &verification{K: p.K(), Members: kclub.Members{Club: []string{}}}
	v.Problem, _ = p.Describe()
	if j.proofs != nil {
		err = j.checkProof(ctx, p, v)
	} else {
		err = j.checkSet(ctx, p, v)
	}
	if err != nil && !errors.Is(err, kclub.ErrCheckFailed) {
		return err
	}
	if windows := p.Windows(); windows != nil && *v.Valid && v.Size > 0 {
		first, _ := p.FirstWindow(context.WithoutCancel(ctx), v.Vertices) // the set has passed the check
		v.Window = &windows[first]
	}
	if err != nil {
		v.Reason = strings.Replace(err.Error(), kclub.ErrCheckFailed.Error()+": ", "", 1)
	}
	return cmp.Or(err, report(j.console, v, func() { j.text(p, v) }))
}

func (j *verifyJob) checkProof(ctx context.Context, p *problem.Problem, v *verification) error {
	club, err := j.replay(ctx, p)
	switch {
	case err == nil:
		v.Valid, v.Optimal, v.Members, v.Status = new(true), new(true), club, kclub.Optimal
		value := p.Value(club.Vertices)
		v.Objective, v.ObjectiveBound, v.UpperBound = p.ExactObjective(value), p.ExactObjective(value), value/p.Scale()
		if value%p.Scale() > 0 {
			v.UpperBound++
		}
	case errors.Is(err, kclub.ErrCheckFailed):
		v.Valid = new(false)
	case ctx.Err() != nil:
		return stopped(ctx.Err(), "the proof is neither accepted nor refused")
	}
	return err
}

// replay is [kclub.VerifyProblemProof] for several files, whose errors name the file.
func (j *verifyJob) replay(ctx context.Context, p *problem.Problem) (kclub.Members, error) {
	parts := proof.NewParts(p)
	for _, name := range j.proofs {
		if _, err := readFile(j.console, name, func(r io.Reader) (*proof.Parts, error) { return parts, refusal(parts.Add(ctx, r)) }); err != nil {
			return kclub.Members{}, err
		}
	}
	club, err := parts.Club()
	if err != nil || len(club) == 0 {
		return kclub.Members{Club: []string{}}, refusal(err)
	}
	return kclub.VerifyProblem(context.WithoutCancel(ctx), p, club)
}

// refusal makes the flaw of a proof a failed check.
func refusal(err error) error {
	if _, flawed := errors.AsType[*proof.Flaw](err); flawed {
		return fmt.Errorf("%w: %w", kclub.ErrCheckFailed, err)
	}
	return err
}

func (j *verifyJob) readSet(p *problem.Problem) ([]graph.Vertex, error) {
	if j.solution != "" {
		return readFile(j.console, j.solution, func(r io.Reader) ([]graph.Vertex, error) { return kclub.ReadProblemSolution(r, p) })
	}
	return readFile(j.console, j.club, func(r io.Reader) ([]graph.Vertex, error) { return kclub.ReadClub(r, p.Graph()) })
}

func (j *verifyJob) checkSet(ctx context.Context, p *problem.Problem, v *verification) error {
	set, err := j.readSet(p)
	if err != nil {
		return err
	}
	g := p.Graph()
	v.Objective = p.ExactObjective(p.Value(set))
	v.Members, err = kclub.VerifyProblem(grace.After(ctx), p, set)
	if violation, is := errors.AsType[*problem.Violation](err); is {
		v.Size, v.Club = len(set), g.Labels(set)
		v.Wave = violation.Wave
		v.FarPair, v.FarPairIDs = g.Labels(violation.Pair), g.IDs(violation.Pair)
		v.Lost, v.LostIDs = g.Labels(violation.Lost), g.IDs(violation.Lost)
	} else if err != nil && ctx.Err() != nil {
		return stopped(ctx.Err(), "the set is neither accepted nor refused")
	}
	v.Valid = new(err == nil)
	if err != nil || !j.optimal {
		return err
	}

	best, err := kclub.VerifyProblemOptimal(ctx, p, set)
	if best == nil {
		return err
	}
	v.Status, v.UpperBound, v.ObjectiveBound = best.Status, best.UpperBound, best.Exact.Or(0, best.ObjectiveBound).ObjectiveBound
	if p.Value(best.Vertices) > p.Value(set) {
		v.Optimal, v.Larger, v.Status = new(false), &best.Members, ""
	} else if best.Status == kclub.Optimal {
		v.Optimal = new(true)
	}
	return err
}

func (j *verifyJob) text(p *problem.Problem, v *verification) {
	if !*v.Valid {
		j.field("valid", "no: "+v.Reason)
		return
	}
	noun := p.Variant().Noun(p.K())
	if v.Size == 0 && j.proofs != nil {
		j.field("valid", "yes: every step of the proof holds, so there is no "+noun)
		return
	}
	describe := func(m kclub.Members) string {
		if p.Weighted() {
			return vertices(m.Size) + " and weight " + p.ExactObjective(p.Value(m.Vertices)).String()
		}
		return vertices(m.Size)
	}
	j.field("valid", fmt.Sprintf("yes: a %s of %s", noun, describe(v.Members)))
	j.members("club", v.Members)
	if v.Window != nil {
		j.field("window", windowWords(*v.Window))
	}
	j.roundings(v.Problem)
	switch {
	case v.Larger != nil:
		j.field("optimal", fmt.Sprintf("no: this %s has %s", noun, describe(*v.Larger)))
		j.members("", *v.Larger)
	case v.Optimal != nil && j.proofs != nil:
		j.field("optimal", "yes: every step of the proof holds")
	case v.Optimal != nil:
		j.field("optimal", "yes: the native search rules out a "+better(p.Weighted())+" one")
	case j.optimal:
		j.field("optimal", fmt.Sprintf("undecided (%s): the upper bound is %s", v.Status, v.ObjectiveBound))
	}
}
