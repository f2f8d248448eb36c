package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/kclub/kclub"
)

// result writes the text of a solve or a merge.
func (c *console) result(r *kclub.Result) {
	c.field("status", fmt.Sprintf("%s: %s", r.Status, meaning(r)))
	c.field("size", strconv.Itoa(r.Size))
	c.field("upper bound", strconv.Itoa(r.UpperBound))
	c.labels("club", r.Club)
	if r.Size > 1 {
		c.field("profile", profile(r.Profile))
	}
	if check := r.CrossCheck; check != nil {
		c.field("cross-check", verdict(check))
		if check.Agree != nil && !*check.Agree {
			c.labels("other club", check.Club)
		}
	}
	c.further(r)
	c.effort(r)
}

func meaning(r *kclub.Result) string {
	club := fmt.Sprintf("%d-club", r.K)
	if len(r.Require)+len(r.Exclude) > 0 {
		club += " that keeps to --require and --exclude"
	}
	switch r.Status {
	case kclub.Optimal:
		return fmt.Sprintf("no %s has more than %s", club, vertices(r.Size))
	case kclub.Infeasible:
		return "there is no " + club
	case kclub.Disputed:
		return "the two solvers disagree"
	case kclub.Partial:
		if r.Shard != nil {
			return fmt.Sprintf("shard %d of %d is finished; kclub merge joins the shards", r.Shard.Index, r.Shard.Count)
		}
		return "shards are missing"
	default:
		if r.Size == 0 {
			return "no " + club + " was found, and none is ruled out"
		}
		return fmt.Sprintf("a larger %s may exist (gap %s)", club, gap(r.Size, r.UpperBound))
	}
}

func profile(p kclub.Profile) string {
	shape := "not one hub's neighbourhood"
	if p.Hub != "" {
		shape = "one hub's neighbourhood: all are adjacent to " + quoted(p.Hub)
	}
	return fmt.Sprintf("diameter %d, %s, density %.2f; %s", p.Diameter, counted(p.Edges, "edge", "edges"), p.Density, shape)
}

func verdict(check *kclub.CrossCheck) string {
	word := "agrees"
	if check.Agree == nil {
		word = "leaves it undecided"
	} else if !*check.Agree {
		word = "DISAGREES"
	}
	text := fmt.Sprintf("%s %s: size %d, upper bound %d", check.Backend, word, check.Size, check.UpperBound)
	if check.SharedReduction {
		text += "; the graph is large, so both sides shared the reduction"
	}
	return text
}

// further writes the clubs of --all and --top.
func (c *console) further(r *kclub.Result) {
	if all := r.All; all != nil {
		extent := "there are no others"
		if !all.Complete {
			extent = "there may be others"
		}
		c.field("all", fmt.Sprintf("%s of this size; %s", counted(len(all.Clubs), "club", "clubs"), extent))
		for i, club := range all.Clubs {
			c.labels("club "+strconv.Itoa(i+1), club.Club)
		}
		c.labels("in all these", all.Common)
	}
	for i, club := range r.Top {
		c.field("top "+strconv.Itoa(i+1), fmt.Sprintf("%s, upper bound %d, %s", vertices(club.Size), club.UpperBound, club.Status))
		c.labels("", club.Club)
	}
}

// effort writes how the result was reached.
func (c *console) effort(r *kclub.Result) {
	if r.Start.Method == "" {
		return
	}
	c.field("start", fmt.Sprintf("%s, %s", r.Start.Method, vertices(r.Start.Size)))
	c.reduction(r.Reduction)
	method := string(r.Search) + " search"
	if r.Formulation != "" {
		method = string(r.Formulation) + " formulation"
	}
	if r.Strengthened {
		method += ", strengthened"
	}
	nodes := counted(r.Nodes, "node", "nodes")
	if r.Search == kclub.Paper || r.Search == kclub.PaperNoBound {
		nodes += fmt.Sprintf(", %d terminal", r.TerminalNodes)
	}
	work := counted(r.Subproblems, "subproblem", "subproblems") + ", " + nodes
	if r.Subproblems == 0 && r.Size == r.UpperBound {
		work = "not needed, as the reduction leaves no room for a larger club"
	}
	c.field("backend", fmt.Sprintf("%s (%s): %s", r.Backend, method, work))
	var phases []string
	for _, t := range r.Times {
		phases = append(phases, fmt.Sprintf("%s %s", t.Phase, duration(t.Seconds)))
	}
	if phases == nil {
		phases = []string{"in all shards"}
	}
	c.field("time", fmt.Sprintf("%s (%s)", duration(r.Seconds), strings.Join(phases, ", ")))
}

func (c *console) reduction(steps []kclub.Removal) {
	var parts []string
	for _, step := range steps {
		parts = append(parts, fmt.Sprintf("%d (%s)", step.Removed, strings.ReplaceAll(string(step.Rule), "_", " ")))
	}
	if parts != nil {
		c.field("reduction", "removed "+strings.Join(parts, ", "))
	}
}

// round logs a round of a program that grows.
func (c *console) round(r kclub.Round) {
	kind := "LP"
	if r.Integer {
		kind = "MIP"
	}
	c.note(fmt.Sprintf("round %d (%s, %s): %s added, bound %.2f, best club %d",
		r.Number, kind, vertices(r.Vertices), counted(r.Added, "row", "rows"), max(r.Bound, 0), r.Best))
}
