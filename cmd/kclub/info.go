package main

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/kclub/kclub"
	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/instances"
)

type graphReport struct {
	kclub.GraphInfo
	Format           instances.Format `json:"format"`
	Density          float64          `json:"density"`
	Components       int              `json:"components"`
	LargestComponent int              `json:"largest_component"`
	Isolated         int              `json:"isolated"`
	Degree           degrees          `json:"degree"`
	Notes            []string         `json:"notes,omitempty"`
	Warnings         []string         `json:"warnings,omitempty"`
}

type degrees struct {
	Min    int     `json:"min"`
	Median float64 `json:"median"`
	Mean   float64 `json:"mean"`
	Max    int     `json:"max"`
	Hub    string  `json:"hub"` // the first vertex of the largest degree
}

func infoCommand(c *console) *cli.Command {
	s := &source{console: c}
	return &cli.Command{
		Name: "info", Usage: "show how a graph file is read", UsageText: "kclub info GRAPH [flags]",
		Description: "Example:\n  kclub info survey.csv --columns Respondent,Friend --mutual",
		Flags:       s.flags(c.jsonFlag()),
		Action: func(cc *cli.Context) error {
			in, err := s.readOperand(cc.Context, cc)
			if err != nil {
				return err
			}
			r := describe(in)
			return report(c, r, func() { r.text(c) })
		},
	}
}

func describe(in *instances.Instance) *graphReport {
	g, n := in.Graph, in.Graph.N()
	r := &graphReport{GraphInfo: kclub.Describe(g), Format: in.Format, Notes: in.Notes, Warnings: in.Warnings}
	if r.Format == "" {
		r.Format = "builtin"
	}
	for _, component := range g.Components() {
		r.Components, r.LargestComponent = r.Components+1, max(r.LargestComponent, len(component))
		if len(component) == 1 {
			r.Isolated++
		}
	}
	if n == 0 {
		return r
	}
	degree := make([]int, n)
	for v := range degree {
		degree[v] = g.Degree(graph.Vertex(v))
	}
	hub := g.Label(graph.Vertex(slices.Index(degree, slices.Max(degree))))
	slices.Sort(degree)
	r.Degree = degrees{degree[0], float64(degree[(n-1)/2]+degree[n/2]) / 2, 2 * float64(g.M()) / float64(n), degree[n-1], hub}
	r.Density = r.Degree.Mean / float64(max(n-1, 1))
	return r
}

func (r *graphReport) text(c *console) {
	d := r.Degree
	c.field("format", string(r.Format))
	c.field("vertices", strconv.Itoa(r.Vertices))
	c.field("edges", fmt.Sprintf("%d (density %.3g)", r.Edges, r.Density))
	c.field("components", fmt.Sprintf("%d (the largest has %s; %d isolated)", r.Components, vertices(r.LargestComponent), r.Isolated))
	c.field("degree", fmt.Sprintf("min %d, median %g, mean %.2f, max %d (at %s)", d.Min, d.Median, d.Mean, d.Max, quoted(d.Hub)))
	c.field("hash", string(r.Hash))
}
