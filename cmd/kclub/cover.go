package main

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/kclub/kclub"
)

type coverJob struct {
	source
	opt     kclub.CoverOptions
	k       int
	limit   timeLimit
	members string
}

func coverCommand(c *console) *cli.Command {
	j := &coverJob{source: source{console: c}, limit: timeLimit(time.Minute)}
	return &cli.Command{
		Name: "cover", Usage: "find few k-clubs that hold every vertex", UsageText: "kclub cover GRAPH -k K [--partition] [flags]",
		Description: "Example:\n  kclub cover karate -k 3 --partition --members groups.csv",
		Action:      j.run,
		Flags: j.flags(
			kFlag(&j.k),
			toggle(&j.opt.Partition, "partition", "make the clubs disjoint"),
			backendFlag(&j.opt.Backend),
			j.limit.flag("stop after `TIME` with the best cover and bound; 0 for no limit"),
			words().flag(&j.members, "members", "write the members as a table to `FILE.csv`"),
			c.jsonFlag(),
		),
	}
}

func (j *coverJob) run(c *cli.Context) error {
	ctx, cancel := j.limit.start(c.Context)
	defer cancel()
	in, err := j.readOperand(ctx, c)
	if err != nil {
		return err
	}
	members, err := j.create(j.members)
	if err != nil {
		return err
	}
	j.opt.Progress = func(count, bound int) { j.progress(fmt.Sprintf("%d clubs, lower bound %d", count, bound)) }
	cover, err := kclub.Cover(ctx, in.Graph, j.k, j.opt)
	if cover == nil {
		return err
	}
	return cmp.Or(err,
		members.fill(func(w io.Writer) error { return kclub.WriteMembers(w, in.Graph, cover.Vertices...) }),
		report(j.console, cover, func() { j.text(cover) }))
}

func (j *coverJob) text(c *kclub.Covering) {
	kind := "cover"
	if c.Partition {
		kind = "partition"
	}
	meaning := fmt.Sprintf("a %s with fewer %d-clubs may exist", kind, c.K)
	if c.Status == kclub.Optimal {
		meaning = fmt.Sprintf("no %s has fewer %d-clubs", kind, c.K)
	}
	if c.Status == kclub.Unproved {
		meaning += "; a MIP backend could tell (see kclub backends)"
	}
	j.field("status", fmt.Sprintf("%s: %s", c.Status, meaning))
	j.field("count", strconv.Itoa(c.Count))
	j.field("lower bound", strconv.Itoa(c.LowerBound))
	for i, club := range c.Clubs {
		j.labels("club "+strconv.Itoa(i+1), club)
	}
	j.field("backend", string(c.Backend))
	j.field("time", duration(c.Seconds))
}
